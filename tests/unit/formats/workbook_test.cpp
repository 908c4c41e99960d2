#include "tests/unit/formats/helpers.hpp"
#include "tests/unit/formats/zipped.hpp"

namespace cutplan {
namespace {

struct TestSheet {
    std::string attributes;
    std::string rows;
    std::string after{};
};

/// Shared strings: Length, Qty, Sill. Styles: plain, a date, centimetres.
std::string workbook_of(const std::vector<TestSheet>& sheets) {
    std::map<std::string, std::string> parts{
        {"xl/sharedStrings.xml",
         "<sst><si><r><t>Len</t></r><r><t>gth</t></r><rPh><t>x</t></rPh></si>"
         "<si><t>Qty</t></si><si><t>Sill_x000D_ &amp; head</t></si></sst>"},
        {"xl/styles.xml", R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0\ &quot;cm&quot;"/></numFmts>
            <cellXfs><xf numFmtId="0"/><xf numFmtId="16"/><xf numFmtId="164"/></cellXfs></styleSheet>)"}};
    std::string listed;
    std::string links = R"(<Relationship Id="s" Type="x/styles" Target="/xl/styles.xml"/>)";
    for (const TestSheet& sheet : sheets) {
        const std::string id = std::to_string(parts.size());
        listed.append("<sheet r:id='").append(id).append("' ").append(sheet.attributes).append("/>");
        links.append("<Relationship Type='x/worksheet' Id='").append(id).append("' Target='").append(id).append("'/>");
        parts["xl/" + id] =
            "<x:worksheet><x:sheetData>" + sheet.rows + "</x:sheetData>" + sheet.after + "</x:worksheet>";
    }
    parts["xl/workbook.xml"] = "<workbook><sheets>" + listed + "</sheets></workbook>";
    parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>";
    return zipped(parts);
}

std::string headed(const std::string& cells) {
    return R"(<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="inlineStr"><is><t>Material</t></is></c></row><row>)" +
           cells + "</row>";
}

std::string one_row_workbook(const std::string& cells) {
    return workbook_of({{"name='A'", headed(cells)}});
}

std::string list_of_length(int length) {
    return headed("<c><v>" + std::to_string(length) + "</v></c><c><v>1</v></c>");
}

TEST(Workbook, FloatNoiseIsDroppedAndNumbersNeedNoDecimalFlag) {
    EXPECT_EQ(pieces_in(one_row_workbook("<c><v>830.09999999999991</v></c><c><f>A1</f><v>11.999999999999998</v></c>")),
              "830.1x12");
    EXPECT_EQ(pieces_in(one_row_workbook("<c><v>1.125</v></c><c t='str'><v>2</v></c>")), "1.125x2");
}

TEST(Workbook, AUnitInTheNumberFormatCounts) {
    EXPECT_EQ(pieces_in(one_row_workbook("<c s='2'><v>125</v></c><c><v>4</v></c>")), "1250x4");
}

TEST(Workbook, DatesErrorsAndUncalculatedFormulasAreNoLengths) {
    EXPECT_TRUE(holds_text(pieces_in(one_row_workbook("<c s='1'><v>45359</v></c><c><v>4</v></c>")), "is a date"));
    EXPECT_TRUE(holds_text(pieces_in(one_row_workbook("<c t='e'><v>#REF!</v></c><c><v>4</v></c>")), "#REF!"));
    EXPECT_TRUE(holds_text(pieces_in(one_row_workbook("<c><f>1+1</f></c><c><f>2</f><v/></c>")), "never calculated"));
}

TEST(Workbook, AMergedMaterialHoldsForEachOfItsRows) {
    const std::string rows = headed("<c><v>5</v></c><c><v>1</v></c><c t='s'><v>2</v></c>") +
                             "<row r='3'><c r='A3'><v>6</v></c><c r='B3'><v>1</v></c></row>";
    const CutList list =
        list_in(workbook_of({{"name='A'", rows, "<mergeCells><mergeCell ref='C2:C3'/></mergeCells>"}}));
    EXPECT_EQ(list.rows.at(1).material, "Sill & head");
}

TEST(Workbook, TheOneSheetWithPiecesIsFound) {
    const std::string book = workbook_of({{"name='Notes'", "<row><c t='s'><v>2</v></c></row>"},
                                          {"name='Old' state='hidden'", list_of_length(1)},
                                          {"name='Stock'", list_of_length(6000)},
                                          {"name='Parts'", list_of_length(700)}});
    EXPECT_EQ(pieces_in(book), "700x1");
    EXPECT_EQ(list_in(book, {}, ListOf::stock).rows.at(0).length, Length::from_mm(6000));
}

TEST(Workbook, TwoListsNeedTheSheetFlag) {
    const std::string book = workbook_of({{"name='Oak'", list_of_length(1)}, {"name='Ash'", list_of_length(2)}});
    EXPECT_TRUE(holds_text(pieces_in(book), "give --sheet Oak, or --sheet Ash"));
    EXPECT_EQ(pieces_in(book, {.sheet = "ash"}), "2x1");
    EXPECT_EQ(pieces_in(book, {.sheet = "1"}), "1x1");
}

TEST(Workbook, WhatItUnpacksToIsBounded) {
    const std::string book = workbook_of({{"name='A'", std::string(std::size_t{65} << 20U, ' ')}});
    EXPECT_TRUE(holds_text(pieces_in(book), "unpacks to more than the limit"));
    EXPECT_TRUE(holds_text(pieces_in(one_row_workbook("<c r='ZZZZZZZ2'><v>1</v></c>")), "2,000,000 cells"));
}

TEST(Workbook, DamagedAndForeignFilesSayWhatTheyAre) {
    EXPECT_TRUE(holds_text(pieces_in(one_row_workbook("").substr(0, 200)), "cut short"));
    EXPECT_TRUE(holds_text(pieces_in(one_row_workbook("<c t='s'><v>9</v></c>")), "shared string"));
    EXPECT_TRUE(holds_text(pieces_in(zipped({{"content.xml", "<a/>"}})), "save it as .xlsx or CSV"));
    EXPECT_TRUE(holds_text(pieces_in("\xD0\xCF\x11\xE0"), "old .xls"));
}

}  // namespace
}  // namespace cutplan

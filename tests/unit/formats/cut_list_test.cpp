#include "core/model/limits.hpp"
#include "tests/unit/formats/helpers.hpp"

namespace cutplan {
namespace {

constexpr const char* clean_pieces = "1250x4 830.5x12";

void expect_clean(std::initializer_list<std::string> files) {
    for (const std::string& file : files) {
        EXPECT_EQ(pieces_in(file), clean_pieces) << file;
    }
}

std::string utf16(std::string_view latin1, bool big_endian) {
    std::string bytes;
    for (const char letter : latin1) {
        bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
    }
    return bytes;
}

TEST(CutList, AnySeparatorAndLineEndGivesTheSamePieces) {
    expect_clean({"length,quantity\n1250,4\n830.5,12\n", "length;quantity\r\n1250;4\r\n830,5;12",
                  "length\tqty\r1250\t4\r830.5\t12\r", "sep=;\nlength;qty\n1250;4\n830.5;12\n",
                  "length, qty\n \"1250\" , 4,\n830.5, 12,\n\x1A",
                  "| length | qty |\n|---|---|\n| 1250 | 4 |\n| 830.5 | 12 |\n",
                  "label;length;qty\na, b, c;1250;4\n\"two\nlines\";830,5;12\n"});
}

TEST(CutList, AnyEncodingGivesTheSameLabels) {
    const std::string latin1 =
        "L\xE4nge;St\xFC"
        "ck;Name\n1250;4;T\xFCr\n";
    for (const std::string& file : {latin1, "\xFF\xFE" + utf16(latin1, false), "\xFE\xFF" + utf16(latin1, true),
                                    utf16(latin1, false), std::string{"\uFEFFLänge;Stück;Name\n1250;4;Tür\n"}}) {
        EXPECT_EQ(list_in(file).rows.at(0).label, "Tür");
    }
    EXPECT_EQ(list_in("length,name\n5,\xB3\xF3\xBF\n", {.encoding = "windows-1250"}).rows.at(0).label, "łóż");
}

TEST(CutList, HeadersMayBeInAnyOrderCaseAndLanguage) {
    for (const char* header : {"Qty,Length", "COUNT,part_length", "Anzahl,Länge (mm)", "Menge,LAENGE",
                               "Qté,Longueur [mm]", "Nombre,Longueur en mm", "Cantidad,Longitud", "Qtde.,Comprimento",
                               "Pcs,LengthMM", "Qty (pcs),Cut Length:", "Stu\u0308ck,La\u0308nge"}) {
        expect_clean({header + std::string{"\n4,1250\n12,830.5\n"}});
    }
    EXPECT_EQ(list_in("Nombre;Largo;Cantidad\nViga;1250;4\n").rows.at(0).label, "Viga");
}

TEST(CutList, TheUnitMayStandInHeaderRowOrCell) {
    expect_clean({"Length (cm),Qty\n125,4\n83.05,12\n", "length_m,qty\n1.250,4\n0.8305,12\n",
                  "Length,Qty\ncm,pcs\n125,4\n83.05,12\n", "Length,Qty\n1.25 m,4 pcs\n830.5mm,12x\n",
                  "Length,Unit,Qty\n1.25,m,4\n83.05,cm,12\n", "Length,Qty,Unit\n1250,4,pcs\n830.5,12,pcs\n"});
    EXPECT_EQ(pieces_in("Length,Qty\n47 3/8\",1\n\"3' 11-3/8\"\"\",2\n"), "1203.325x1 1203.325x2");
    EXPECT_EQ(pieces_in("Length (cm),Qty\n125,4\n", {.unit = Unit::in}), "1250x4");
}

TEST(CutList, OtherNumbersTellThousandsFromDecimals) {
    expect_clean({"length;qty\n1.250;4\n830,5;12\n", "length,qty\n\"1,250\",4\n830.5,12.0\n",
                  "length;qty\n1.250,00;4\n830,50;12,0\n", "length;qty\n1 250;4\n830,5;12\n",
                  "length;qty\n1\u202F250,0;4\n830,5;12\n", "length;qty\n1'250;4\n830.5;12\n",
                  "length;qty\n1,25E+03;4\n8,305E+02;12\n", "length,qty\n=\"1250\",4\n'830.5,12\n"});
    EXPECT_EQ(pieces_in("Length\n1250\n830,5\n"), "1250x1 830.5x1");
}

TEST(CutList, ANumberWithTwoReadingsNamesRowColumnAndFlag) {
    const std::string file = "Qty;Length\n4;800\n2;1,250\n";
    for (const char* part : {"row 3", "column 2 (\"Length\")", "--decimal comma"}) {
        EXPECT_TRUE(holds_text(pieces_in(file), part));
    }
    EXPECT_EQ(pieces_in(file, {.decimal = "point"}), "800x4 1250x2");
    EXPECT_EQ(pieces_in(file, {.decimal = "comma"}), "800x4 1.25x2");
    for (const char* other :
         {"length,qty\n1.250,4\n", "length;qty\n800;1.000\n", "length;qty\n1,5;1\n2.5;1\n1,250;1\n"}) {
        EXPECT_TRUE(holds_text(pieces_in(other), "--decimal"));
    }
}

TEST(CutList, TitlesNotesTotalsAndExtraColumnsAreLeftOut) {
    expect_clean(
        {"Job 7, hall B\nStock length,6000\n\nlength,qty,weight\n1250,4,9.1\n,,\n830.5,12,3\n\nPrinted on Monday\n",
         "label,length,qty\na,1250,4\nb,830.5,12\nTotal,,16\n", "length,qty\n1250,4\n830.5,12\nGrand total:,16\n",
         "label,length,qty\na,1250,4\nb,830.5,12\nSumme,2080.5,16\n",
         "label,length,qty\na,1250,4\nSubtotal,5000,4\nb,830.5,12\nSubtotal,9966,12\nTotal,14966,16\n",
         "length,qty\n1250,4\n830.5,12\n,16\n", "length,qty\n1250,4\nlength,qty\n830.5,12\n",
         "length,qty\n1250,4\n830.5,12\nExported,2027-01-15\n", "no,length,qty\n1,1250,4\n2,830.5,12\n3,,\n"});
}

TEST(CutList, APartWhoseNameStartsWithTotalIsCut) {
    expect_clean(
        {"label,length,qty\nRail,1250,4\nTotal gym,830.5,12\n", "label,length,qty\nTotal,1250,4\nSum,830.5,12\n"});
    EXPECT_EQ(pieces_in("label,length,qty\nRail,900,4\nTotal gym,900,4\n"), "900x4 900x4");
    EXPECT_EQ(pieces_in("customer,length,qty\nTotal SA,100,1\nTotal SA,250,1\nTotal SA,400,2\n"), "100x1 250x1 400x2");
}

TEST(CutList, AnUnnamedRowOfSumsIsSettledByRows) {
    const std::string file = "length,qty\n100,1\n200,2\n400,3\n700,6\n";
    EXPECT_TRUE(holds_text(pieces_in(file), "--rows 2-4"));
    EXPECT_EQ(pieces_in(file, {.rows = "2-4"}), "100x1 200x2 400x3");
    EXPECT_EQ(pieces_in(file, {.rows = "2-5"}), "100x1 200x2 400x3 700x6");
    EXPECT_EQ(list_in("length,qty\n100,1\n200,1\n300,2\n").account.warnings.size(), 1U);
}

TEST(CutList, FeetAndInchesWithADashAreSaidToBeInFeet) {
    EXPECT_EQ(account_summary(list_in("Length (ft),Qty\n10-3,1\n").account).front(),
              "cuts (CSV, UTF-8): lengths in ft, as it says");
    EXPECT_EQ(account_summary(list_in("Length,Qty\n10-3 1/2,1\n", {.unit = Unit::ft}).account).front(),
              "cuts (CSV, UTF-8): lengths in ft, as told");
}

TEST(CutList, RowsThatAreSwitchedOffAreLeftOut) {
    expect_clean({"Length,Qty,Enabled\n1250,4,true\n999,0,false\n830.5,12,TRUE\n",
                  "Length,Qty,Aktiv\n1250,4,x\n999,1,\n830.5,12,x\n",
                  "Length,Qty,Enabled\n1250,4,\n999,1,no\n830.5,12,\n",
                  "Length,Qty,Skip\n1250,4,\n999,1,yes\n830.5,12,\n"});
}

TEST(CutList, FlagsMapOtherNamesAndNumbers) {
    EXPECT_EQ(pieces_in("Ile;Długość (cm)\n4;125\n12;83,05\n", {.columns = {"length=Długość", "quantity=ile"}}),
              clean_pieces);
    for (const char* file : {"4,1250\n12,830.5\n", "4;1250\n12;830,5\n", "My list\nA,B\n4,1250\n12,830.5\n"}) {
        EXPECT_EQ(pieces_in(file, {.columns = {"length=2", "quantity=1"}}), clean_pieces);
    }
    EXPECT_EQ(pieces_in("length,weight\n1250,4\n", {.columns = {"quantity=none"}}), "1250x1");
}

TEST(CutList, WhatCouldBeMisreadIsRefusedWithItsRemedy) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"1250,4\n830,12\n", "--column length=1"},
        {"length,zz\n1250,4\n", "--column quantity=2"},
        {"Length,Cut length,Qty\n1250,1260,4\n", "could both be the length"},
        {"Length (ft),Inches,Qty\n3,15,4\n", "could both be the length"},
        {"length,qty\n1,250,4\n", "row 2: has 3 cells"},
        {"length,qty,label\n1,250,4,\n", "row 2: has 4 cells"},
        {"label,length,qty\n\",1250,4\n\",830,2\n", "stray quote"},
        {"length,qty\n47 3/8,4\n", "--unit in"},
        {"length,qty\n47\",4\n30,2\n", "row 3, column 1"},
        {"All dimensions in inches\nlength,qty\n47,4\n", "--unit"},
        {"Length (yd),qty\n2,4\n", "\"yd\""},
        {"length,qty\n1250,4\nStock\nlength,qty\n6000,10\n", "--rows 2-2"},
        {"length,qty,enabled\n1250,4,yes\n830,1,\n", "row 3, column 3"},
        {"length,qty\n1250,\n", "row 2, column 2 (\"qty\"): is empty"},
        {"length,qty,label\n1250,4,a\n,2,b\n", "row 3, column 1 (\"length\"): is empty"},
        {"length,qty\n12O0,4\n", "\"12O0\" is not a length"},
        {"length,qty\n1250,0\n", "must be from 1"},
        {"length,qty\n1250,2.5\n", "not a whole number"},
        {"length,qty\n", "has no rows"}};
    for (const auto& [file, part] : cases) {
        EXPECT_TRUE(holds_text(pieces_in(file), part)) << file;
    }
}

TEST(CutList, ProfilesOfOneMaterialAreMaterialsOfTheirOwn) {
    const CutList list = list_in("Profile,Material,Length,Qty\n40x40,S235,1,1\n50x50,S235,1,1\n");
    EXPECT_EQ(list.rows.at(0).material, "S235 40x40");
    EXPECT_EQ(list.rows.at(1).material, "S235 50x50");
    EXPECT_EQ(list_in("Profile,Material,Length,Qty\n40x40,S235,1,1\n").rows.at(0).material, "S235");
}

TEST(CutList, SpellingsOfOneMaterialAreOneMaterial) {
    std::string materials;
    for (const CutListRow& row :
         list_in("length,material\n1,Chêne 1.5\n1,CHÊNE  1.5.\n1,Che\u0302ne 1.5\n1,Chêne 15\n").rows) {
        materials += row.material + ";";
    }
    EXPECT_EQ(materials, "Chêne 1.5;Chêne 1.5;Chêne 1.5;Chêne 15;");
}

TEST(CutList, StrayBytesPaddingAndFullWidthDigitsAreRead) {
    using std::string_literals::operator""s;
    EXPECT_EQ(list_in("length,name\n5,Tür\xB0\0\0\n"s).rows.at(0).label, "Tür°");
    expect_clean({"length,qty\n１２５０,４\n８３０．５,12\n"});
}

TEST(CutList, IdsAreUniqueWithinTheirOrder) {
    std::string ids;
    for (const CutListRow& row : list_in("order,id,length,qty\nA,,9,1\nA,1,8,1\nA,1,7,1\nB,1,6,1\n").rows) {
        ids += row.id + " ";
    }
    EXPECT_EQ(ids, "1#2 1 1#3 1 ");
}

TEST(CutList, StockMayBeUncountedOrUsedUpAndHasAPrice) {
    const CutList list = list_in("Stock length;Available;Price\n6000;;12,50 €\n2140;0;\n", {}, ListOf::stock);
    EXPECT_FALSE(list.rows.at(0).quantity);
    EXPECT_EQ(decimal_text(list.rows.at(0).cost.value_or(Cost{})), "12.5");
    EXPECT_EQ(list.rows.at(1).quantity, 0);
}

TEST(CutList, OneRowPastTheLimitIsRefused) {
    std::string file = "length,qty\n";
    for (std::size_t row = 0; row <= limits::max_lines; ++row) {
        file += "5,1\n";
    }
    EXPECT_TRUE(holds_text(pieces_in(file), "limit of 20,000"));
}

}  // namespace
}  // namespace cutplan

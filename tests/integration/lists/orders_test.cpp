#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <numeric>

#include "tests/support/process.hpp"
#include "tests/support/temp_folder.hpp"
#include "tests/unit/formats/zipped.hpp"

namespace cutplan::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

/// With the web's and the flange's angles.
std::string dstv(const std::string& mark, const std::string& profile, const std::string& code,
                 const std::string& angles = "0\n0\n0\n0") {
    return "ST\n** part\nJ7\nD1\n1\n" + mark + "\nS355\n2\n" + profile + "\n" + code +
           "\n1500.00\n200.00\n100.00\n8.5\n5.6\n12\n22.4\n0.77\n" + angles + "\n\n\n\n\nEN\n";
}

class Lists : public testing::Test {
protected:
    Finished command(const Arguments& arguments) { return run_cutplan(arguments, {.folder = folder_.path()}); }

    Finished dry_run(const std::string& text, Arguments flags = {}) {
        folder_.write("list", text);
        flags.insert(flags.begin(), {"submit", "list", "--dry-run", "--material", "steel"});
        return command(flags);
    }

    json order(const std::string& text, const Arguments& flags = {}) {
        const Finished result = dry_run(text, flags);
        EXPECT_EQ(result.status, 0) << result.err;
        return json::parse(result.out.substr(0, result.out.find('\n')), nullptr, false);
    }

    /// `45/0 -30/30`
    std::string angles(const std::string& text, const Arguments& flags = {}) {
        std::string found;
        json read = order(text, flags);
        for (const json& line : read["lines"]) {
            found += (found.empty() ? "" : " ") + line.value("start_angle", json(0)).dump() + "/" +
                     line.value("end_angle", json(0)).dump();
        }
        return found;
    }

    TempFolder folder_;
};

TEST_F(Lists, SayHowTheyWereReadAndExplainWithoutPlanning) {
    folder_.write("a.csv", "Gate\nPart,Length (cm),Qty,Total length\nPost,110,4,440\nRail,235,2,470\nTotal,,6,910\n");
    const Finished solved = command({"solve", "a.csv", "--stock", "6000mm"});
    EXPECT_THAT(solved.err, HasSubstr("lengths in cm"));
    EXPECT_THAT(solved.err, HasSubstr(R"("Total length" (length times quantity))"));
    EXPECT_THAT(solved.err, HasSubstr("read 6 pieces"));
    for (const Arguments& flags :
         {Arguments{"solve", "a.csv", "--explain"}, {"submit", "a.csv", "--explain", "--material", "oak"}}) {
        const Finished explained = command(flags);
        EXPECT_EQ(explained.status, 0) << explained.err;
        EXPECT_THAT(explained.out, HasSubstr(R"(row 5 "Total", "6", "910": a total)"));
        EXPECT_THAT(explained.out, testing::Not(HasSubstr("aste")));
    }
}

TEST_F(Lists, TakeASavedReadingUnderTheFlags) {
    folder_.write("shop.toml",
                  "[[readings]]\nname = 'cad'\nunit = 'cm'\ncolumn = ['length=2', 'quantity=3']\ncustomer = 'Own'\n");
    const json read = order("A,120,4\nB,80,2\n", {"--config", "shop.toml", "--reading", "cad", "--times", "2"});
    EXPECT_EQ(read["unit"], "cm");
    EXPECT_EQ(read["customer"], "Own");
    EXPECT_EQ(read["lines"][0]["quantity"], 8);
    const Finished solved =
        command({"solve", "list", "--config", "shop.toml", "--reading", "cad", "--stock", "6000", "--format", "json"});
    EXPECT_EQ(json::parse(solved.out)["summary"]["stock_used"], 2) << solved.err;
    EXPECT_THAT(command({"solve", "list", "--config", "shop.toml", "--reading", "erp"}).err,
                HasSubstr(R"(only "cad")"));

    folder_.write("bad.toml",
                  "[[readings]]\nname = 'cad'\ncolumn = ['lenght=2']\n[[drop]]\nfolder = 'in'\nreading = 'erp'\n");
    const Finished checked = command({"check-config", "bad.toml"});
    EXPECT_THAT(checked.err, HasSubstr("bad.toml:3: readings.column"));
    EXPECT_THAT(checked.err, HasSubstr("bad.toml:6: drop.reading"));
}

TEST_F(Lists, BringDueDatesPrioritiesAndCustomers) {
    const json read = order("Auftrag;Kunde;Liefertermin;Prio;Länge;Stück\nA1;Huber;3.4.27;hoch;1200;4\n");
    EXPECT_EQ(read["due"], "2027-04-03");
    EXPECT_EQ(read["priority"], 1);
    EXPECT_EQ(read["customer"], "Huber");

    EXPECT_EQ(order("Length,Qty,Due\n1200,4,46402\n")["due"], "2027-01-15");

    const std::string unclear = "Length,Qty,Due\n1200,4,03/04/2027\n";
    EXPECT_THAT(dry_run(unclear).err, HasSubstr("--dates mdy"));
    EXPECT_EQ(order(unclear, {"--dates", "mdy"})["due"], "2027-03-04");
    EXPECT_EQ(order(unclear + "800,2,25/04/2027\n")["due"], "2027-04-03");
}

TEST_F(Lists, FlagsOnlyFillTheGapsOfJson) {
    const json own =
        order(R"({"order_id": "A", "material": "oak", "unit": "cm", "lines": [{"length": 90, "quantity": 1}]})",
              {"--unit", "in"});
    EXPECT_EQ(own["material"], "oak");
    EXPECT_EQ(own["unit"], "cm");
    EXPECT_EQ(order(R"({"order_id": "A", "lines": [{"length": 90, "quantity": 1}]})")["material"], "steel");
    folder_.write("rack.json", R"({"material": "oak", "stock": [{"id": "a", "length": 900, "quantity": 1}]})");
    EXPECT_EQ(json::parse(command({"stock", "rack.json", "--material", "ash", "--dry-run"}).out)["material"], "oak");
}

TEST_F(Lists, TellByTheirAnglesWhatIsSquare) {
    const std::string header = "Length,Qty,Angle left,Angle right\n";
    EXPECT_EQ(angles(header + "900,1,30,0\n800,1,-22.5,45\n"), "30/0 -22.5/45");
    EXPECT_EQ(angles(header + "900,1,60,90\n800,1,45°,135°\n"), "30/0 45/-45");
    EXPECT_EQ(angles(header + "900,1,45,\n800,1,90,0\n"), "45/0 0/0");
    EXPECT_THAT(dry_run(header + "900,1,30,60\n").err, HasSubstr("--square 90"));
    EXPECT_EQ(angles(header + "900,1,30,60\n", {"--square", "90"}), "60/30");
    EXPECT_THAT(dry_run(header + "900,1,85,0\n", {"--square", "0"}).err, HasSubstr("more than 80°"));
}

TEST_F(Lists, BringBothAnglesInOneColumn) {
    EXPECT_EQ(angles("Länge;Stück;Gehrung\n900;1;45/90\n800;1;45-45\n700;1;67,5 / 90\n600;1;gerade\n"),
              "45/0 45/45 22.5/0 0/0");
    EXPECT_EQ(angles("Length,Qty,Mitre\n900,1,45\n800,1,0\n"), "45/45 0/0");
    EXPECT_THAT(dry_run("Length,Qty,Mitre\n900,1,45\n800,1,45/45\n").err, HasSubstr("has one angle"));
    EXPECT_THAT(dry_run("Length,Qty,Mitre\n900,1,yes\n").err, HasSubstr("speaks of angles"));
    EXPECT_THAT(dry_run("Length,Qty,Notes\n900,1,mitre one end\n").err, HasSubstr("speaks of an angle"));
}

TEST_F(Lists, WarnOfAnAllowanceInTheTitle) {
    EXPECT_THAT(dry_run("Add 10 mm for trimming,\nLength,Qty\n900,1\n").err,
                HasSubstr("nothing is added to the lengths"));
}

TEST_F(Lists, KeepAnglesInASecondPlane) {
    const json lines =
        order("Length,Qty,Depth,Mitre 1,Mitre 2,Bevel 1,Bevel 2\n900,1,60,45,0,0,0\n800,1,60,45,0,0,15\n")["lines"];
    EXPECT_EQ(lines[0]["depth"], 60);
    EXPECT_EQ(lines[1]["end_tilt"], 15);
    const std::string turned = "Length,Qty,Angle 1,Angle 2,Angle direction\n900,1,45,45,Opposite\n";
    EXPECT_THAT(dry_run(turned).err, HasSubstr("--column end_note=5"));
    EXPECT_EQ(order(turned, {"--column", "end_note=5"})["lines"][0]["label"], "Angle direction Opposite");
}

TEST_F(Lists, DstvBringsItsAnglesAndDepth) {
    const json web = order(dstv("B1", "IPE200", "I", "15\n-15\n0\n0"))["lines"][0];
    EXPECT_EQ(web["start_angle"], -15);
    EXPECT_EQ(web["end_angle"], -15);
    EXPECT_EQ(web["depth"], 200);
    const json both = order(dstv("B1", "IPE200", "I", "-30\n0\n0\n10"))["lines"][0];
    EXPECT_EQ(both["start_angle"], 30);
    EXPECT_EQ(both["end_tilt"], 10);
    // In a shop it may meet parts that are slanted in the web.
    EXPECT_EQ(order(dstv("B1", "IPE200", "I", "0\n0\n-20\n0"))["lines"][0]["start_tilt"], 20);
}

TEST_F(Lists, DstvFilesAreOneListAsSeveralAFolderOrAZip) {
    const std::map<std::string, std::string> files{{"job/a.nc1", dstv("B1", "IPE200", "I")},
                                                   {"job/b.NC", dstv("B2", "IPE 200", "I")},
                                                   {"job/c.nc1", dstv("P1", "PL10", "B")}};
    std::filesystem::create_directory(folder_ / "job");
    for (const auto& [name, text] : files) {
        folder_.write(name, text);
    }
    folder_.write("job.zip", zipped(files));
    for (Arguments given : {Arguments{"job"}, {"job.zip"}, {"job/a.nc1", "job/b.NC", "job/c.nc1"}}) {
        given.insert(given.begin(), {"solve", "--stock", "6000"});
        const Finished solved = command(given);
        EXPECT_THAT(solved.err, HasSubstr(R"(read 4 pieces of "S355 IPE200")"));
        EXPECT_THAT(solved.err, HasSubstr("is a plate, and is left out"));
    }
    EXPECT_THAT(command({"solve", "job/c.nc1", "--stock", "6000"}).err, HasSubstr("has nothing to cut from a bar"));
    EXPECT_THAT(dry_run(files.at("job/a.nc1").substr(0, 70)).err, HasSubstr("cut short"));
}

TEST_F(Lists, KissAndBvbsNameTheirMaterials) {
    const json kiss = order("KISS,1.0\nD,1,0,B1,b1,2,W,12X26,A992,6096.0\nD,1,0,B1,p1,4,PL,1/2X6,A36,200\n");
    EXPECT_EQ(kiss["material"], "A992 W 12X26");
    EXPECT_EQ(kiss["lines"].size(), 1U);

    const std::string record = "BF2D@Hp1@l2300@n6@d12@gB500B@C";
    const int sum = std::accumulate(record.begin(), record.end(), 0);
    EXPECT_EQ(order(record + std::to_string(96 - sum % 32) + "@\r\n")["material"], "B500B 12");
    EXPECT_THAT(dry_run(record + std::to_string(96 - (sum + 1) % 32) + "@\r\n").err, HasSubstr("checksum"));
}

TEST_F(Lists, OpenDocumentsKeepTheirUnitsDatesAndRepeats) {
    const std::string styles = R"(<number:number-style style:name="N"><number:number/><number:text> cm</number:text>
        </number:number-style><style:style style:name="c" style:data-style-name="N"/>)";
    std::string rows = "<table:table-row>";
    for (const std::string header : {"Length", "Qty", "Due"}) {
        rows += "<table:table-cell><text:p>" + header + "</text:p></table:table-cell>";
    }
    rows += R"(</table:table-row><table:table-row table:number-rows-repeated="2">
        <table:table-cell table:style-name="c" office:value-type="float" office:value="240"/>
        <table:table-cell office:value-type="float" office:value="3"/>
        <table:table-cell office:value-type="date" office:date-value="2027-03-04"/></table:table-row>
        <table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>)";
    const json read =
        order(zipped({{"content.xml", "<c><office:automatic-styles>" + styles +
                                          "</office:automatic-styles><office:body><office:spreadsheet><table:table>" +
                                          rows + "</table:table></office:spreadsheet></office:body></c>"}}));
    EXPECT_EQ(read["unit"], "cm");
    EXPECT_EQ(read["due"], "2027-03-04");
    EXPECT_EQ(read["lines"][1]["length"], 240);
}

}  // namespace
}  // namespace cutplan::test

#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "tests/support/process.hpp"
#include "tests/support/temp_folder.hpp"
#include "tests/unit/formats/holds_text.hpp"

namespace cutplan::test {
namespace {

using nlohmann::json;

json one_order() {
    return json::parse(R"({"now": "2027-01-04T06:00:00Z",
        "machines": [{"id": "saw-1", "kerf": 3, "load_time": 20, "cut_time": 8, "loaded": "S235"}],
        "stock": [{"id": "bar", "material": "S235", "length": 6000}],
        "orders": [{"order_id": "PO-1", "material": "S235", "due": "2027-01-04T14:00:00Z",
                    "lines": [{"id": "10", "length": 1250, "quantity": 40}]}]})");
}

Finished schedule(const std::string& input, Arguments flags = {}) {
    flags.insert(flags.begin(), {"schedule", "-", "--effort", "0.1"});
    return run_cutplan(flags, {.input = input});
}

json scheduled(const std::string& input, Arguments flags = {}) {
    flags.insert(flags.end(), {"--format", "json"});
    const Finished finished = schedule(input, flags);
    EXPECT_EQ(finished.status, 0) << finished.err;
    return json::parse(finished.out);
}

TEST(ScheduleCommand, ABookBecomesRunsWithTheirTimes) {
    const json result = scheduled(one_order().dump());
    const json& run = result["machines"][0]["runs"][0];
    EXPECT_EQ(run["repeat"], 10);
    EXPECT_EQ(run["rest"], 988);
    EXPECT_EQ(run["cuts"][0]["lines"], json::parse(R"([{"order": "PO-1", "line": "10", "quantity": 40}])"));
    EXPECT_EQ(result["orders"][0]["ready_at"], "2027-01-04T06:10:10Z");
    EXPECT_EQ(result["summary"], json::parse(R"({"stock_used": 10, "stock_cost": 60000, "cost_bound": 60000,
        "changeovers": 1, "late_orders": 0, "late_cost": 0, "end": "2027-01-04T06:10:10Z"})"));
}

TEST(ScheduleCommand, AListTakesItsMachinesStockAndHoursFromTheConfiguration) {
    const TempFolder folder;
    const std::string config = folder.write("cutplan.toml", R"(time_zone = "Europe/Berlin"
[[machines]]
id = "saw-1"
shifts = ["Mon-Fri 06:00-14:00"]
[[stock]]
material = "Oak"
length = 6000
)");
    const std::string list = "Order,Due,Material,Length (mm),Qty\nB,2027-03-31,Oak,4000,1\nA,2027-03-29,Oak,3500,1\n";
    // Summer time begins on the Sunday between.
    const json result = scheduled(list, {"--config", config, "--now", "2027-03-27T12:00"});
    EXPECT_EQ(result["machines"][0]["runs"][0]["start"], "2027-03-29T04:00:00Z");
    EXPECT_EQ(result["machines"][0]["runs"][0]["cuts"][0]["lines"][0]["order"], "A");

    const Finished explained = schedule(list, {"--explain"});
    EXPECT_EQ(explained.status, 0) << explained.err;
    EXPECT_TRUE(holds_text(explained.out, "Due"));
}

TEST(ScheduleCommand, TheSpreadsheetHasTheTiltsToo) {
    json book = one_order();
    book["orders"][0]["lines"][0]["start_tilt"] = 30;
    book["machines"][0]["max_angle"] = 45;
    const std::string sheet = schedule(book.dump(), {"--format", "csv"}).out;
    EXPECT_TRUE(holds_text(sheet, "turned,start_tilt,end_tilt"));
    EXPECT_TRUE(holds_text(sheet, ",0,0,,30,0"));
}

TEST(ScheduleCommand, EverySheetSaysWhyAnOrderIsLateAndKeepsItsNameAsText) {
    json book = one_order();
    book["orders"][0]["order_id"] = "=<b>1";
    book["orders"][0]["due"] = "2027-01-04T06:01:00Z";
    EXPECT_EQ(scheduled(book.dump())["orders"][0]["late_reason"], "capacity");
    EXPECT_TRUE(holds_text(schedule(book.dump()).out, "the machines are full"));
    EXPECT_TRUE(holds_text(schedule(book.dump(), {"--format", "csv"}).out, "'=<b>1"));
    const std::string page = schedule(book.dump(), {"--format", "html"}).out;
    EXPECT_TRUE(holds_text(page, "<svg"));
    EXPECT_TRUE(holds_text(page, "the machines are full"));
    EXPECT_TRUE(holds_text(page, "=&lt;b&gt;1"));
    EXPECT_FALSE(holds_text(page, "<b>"));
}

TEST(ScheduleCommand, MissingStockGivesTheRestAndStatusThree) {
    json book = one_order();
    book["stock"][0]["quantity"] = 4;
    const Finished finished = schedule(book.dump(), {"--format", "json"});
    EXPECT_EQ(finished.status, 3);
    EXPECT_TRUE(holds_text(finished.err, "24 not planned"));
    const json result = json::parse(finished.out);
    EXPECT_EQ(result["unplanned"][0]["reason"], "out_of_stock");
    EXPECT_EQ(result["orders"][0]["late_reason"], "stock");
    EXPECT_FALSE(result["orders"][0].contains("ready_at"));
}

TEST(ScheduleCommand, SlantsNestByTheStocksDepthAndCrossingOnesAreNamed) {
    json book = one_order();
    book["machines"][0]["max_angle"] = 45;
    book["stock"][0].update({{"depth", 70}, {"turn", "roll"}});
    json& line = book["orders"][0]["lines"][0];
    line.update({{"start_angle", 45}, {"end_angle", 45}});
    EXPECT_EQ(scheduled(book.dump())["summary"]["stock_used"], 8);
    line["length"] = 100;
    EXPECT_TRUE(holds_text(schedule(book.dump()).err, "order PO-1 line 10"));
}

TEST(ScheduleCommand, BadInputIsRefusedWithItsPlace) {
    const std::vector<std::tuple<std::string, json, std::string>> mistakes{
        {"/machines/0/cut_time", -1, "machines[0].cut_time"},
        {"/machines/0/kerff", 3, "kerff"},
        {"/machines/0/shifts", {"Mon-Fry 06:00-14:00"}, "machines[0].shifts[0]"},
        {"/time_zone", "Europe/Nowhere", "time_zone"},
        {"/orders/0/not_before", "soon", "orders[0].not_before"},
        {"/orders/1", one_order()["orders"][0], "orders[1].order_id"}};
    for (const auto& [pointer, value, place] : mistakes) {
        json book = one_order();
        book[json::json_pointer{pointer}] = value;
        const Finished finished = schedule(book.dump());
        EXPECT_EQ(finished.status, 2) << pointer;
        EXPECT_EQ(finished.out, "");
        EXPECT_TRUE(holds_text(finished.err, place));
    }
}

TEST(ScheduleCommand, TheExampleGivesTheSameBytesOnAnyThreads) {
    const std::string book = read_file(CUTPLAN_SOURCE_DIR "/examples/book.json");
    const Finished one = schedule(book, {"--threads", "1"});
    EXPECT_EQ(one.status, 0) << one.err;
    EXPECT_EQ(schedule(book, {"--threads", "3"}).out, one.out);
}

}  // namespace
}  // namespace cutplan::test

#include <gmock/gmock.h>

#include <filesystem>

#include "tests/integration/operators/workshop.hpp"

namespace cutplan::test {
namespace {

using nlohmann::json;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class History : public testing::Test {
protected:
    [[nodiscard]] std::string printed(const Arguments& arguments) const {
        const Finished finished = daemon.command(arguments);
        EXPECT_EQ(finished.status, 0) << finished.err;
        return finished.out;
    }

    [[nodiscard]] json rows(Arguments arguments) const {
        arguments.insert(arguments.begin(), "history");
        arguments.insert(arguments.end(), {"--format", "json"});
        return json::parse(printed(arguments));
    }

    /// One column of the result, with a space after each value.
    [[nodiscard]] std::string column(const std::string& name, const Arguments& arguments) const {
        std::string values;
        for (const json& row : rows(arguments)) {
            values += (row.at(name).is_string() ? row.at(name).get<std::string>() : row.at(name).dump()) + ' ';
        }
        return values;
    }

    Workshop workshop;
    Daemon& daemon = workshop.site.daemon;
};

TEST_F(History, AnswersTheOperatorsFourQuestions) {
    EXPECT_THAT(printed({"history", "orders", "--order", "PO-2"}),
                AllOf(HasSubstr("in_progress"), HasSubstr("1,900 mm"), HasSubstr("saw-1"), Not(HasSubstr("PO-1"))));
    EXPECT_THAT(printed({"history", "orders", "--state", "blocked"}),
                AllOf(HasSubstr("PO-4"), HasSubstr("too_long"), HasSubstr("7,000 mm")));

    const json piece = rows({"pieces", "--order", "<b>PO-5", "--line", "10"}).at(0);
    EXPECT_EQ(piece["plan_id"], 3);
    EXPECT_EQ(piece["stock_id"], "rod");
    EXPECT_EQ(piece["last_repeat"], 2);

    // Three bars of 6,000 mm are cut, and each leaves 300 mm.
    EXPECT_EQ(rows({"yield", "--since", "7d", "--by", "machine"}), json::parse(R"([{"machine": "saw-1",
        "stock_used": 3, "stock_mm": 18000, "product_mm": 17100, "remnant_mm": 0, "waste_mm": 900, "scrap_mm": 0,
        "yield_percent": 95, "changeovers": 2}])"));
}

TEST_F(History, FiltersNarrowEachLookUpAndCombine) {
    const std::vector<std::pair<Arguments, std::string>> orders{
        {{}, "<b>PO-5 PO-4 PO-3 PO-2 PO-1 "},
        {{"--limit", "2"}, "<b>PO-5 PO-4 "},
        {{"--state", "open"}, "<b>PO-5 PO-4 PO-3 PO-2 "},
        {{"--state", "completed,blocked"}, "PO-4 PO-1 "},
        {{"--machine", "saw-1"}, "PO-2 PO-1 "},
        {{"--machine", "saw-1", "--state", "in_progress"}, "PO-2 "},
        {{"--machine", "saw-1", "--material", "brass"}, ""},
        {{"--material", "steel", "--since", "1h"}, "PO-4 PO-3 PO-2 PO-1 "},
        {{"--material", "brass", "--state", "open", "--until", "today"}, "<b>PO-5 "},
        {{"--until", "1h"}, ""},
        {{"--search", "%"}, "PO-1 "},
        {{"--search", "po-3"}, "PO-3 "},
        {{"--order", "' OR ''='"}, ""}};
    for (const auto& [filters, expected] : orders) {
        for (const char* look_up : {"orders", "lines"}) {
            Arguments arguments = filters;
            arguments.insert(arguments.begin(), look_up);
            EXPECT_EQ(column("order_id", arguments), expected) << testing::PrintToString(arguments);
        }
    }
    EXPECT_EQ(column("plan_id", {"plans", "--state", "open"}), "3 2 ");
    EXPECT_EQ(column("plan_id", {"plans", "--machine", "saw-1", "--since", "yesterday"}), "2 1 ");
    EXPECT_EQ(column("plan_id", {"plans", "--order", "PO-1", "--material", "steel"}), "1 ");
    EXPECT_EQ(column("done", {"patterns", "--order", "PO-2"}), "1 ");
    EXPECT_EQ(column("order_id", {"pieces", "--length", "1.9 m", "--label", "sum("}), "PO-2 ");
    EXPECT_EQ(column("kind", {"events", "--order", "PO-3", "--since", "1d"}), "order_accepted ");
    EXPECT_EQ(column("plan_id", {"events", "--machine", "saw-1", "--kind", "plan_released", "--since", "1d"}), "2 1 ");
    EXPECT_EQ(column("free", {"stock", "--material", "brass", "--kind", "bought"}), "3 ");
    EXPECT_EQ(column("day", {"yield", "--machine", "saw-2"}), "");
}

TEST_F(History, ASpanIncludesItsLastDayAndSurvivesAClockThatJumped) {
    daemon.process().terminate();
    EXPECT_EQ(daemon.sql(R"(
        UPDATE orders SET received_at = '2020-03-01T23:59:59.999Z' WHERE order_id IN ('PO-1', 'PO-4');
        UPDATE orders SET received_at = '2020-03-02T00:00:00.000Z' WHERE order_id = 'PO-2';
        UPDATE events SET at = (SELECT received_at FROM orders WHERE order_id = events.order_id)
        WHERE kind = 'order_accepted';
        DELETE FROM yields;
        INSERT INTO yields (day, machine, material, stock_mm, product_mm, surplus_mm, scrap_mm, remnant_mm, stock_used,
                            changeovers)
        SELECT column1, 'saw-1', 'steel', 10, 9, 0, 0, 0, 1, 1 FROM (VALUES ('2020-03-01'), ('2020-03-02')))"),
              "");
    EXPECT_EQ(column("order_id", {"orders", "--since", "2020-03-01", "--until", "2020-03-01"}), "PO-4 PO-1 ");
    EXPECT_EQ(column("order_id", {"orders", "--since", "2020-03-02T01:00+01:00", "--until", "1w"}), "PO-2 ");
    EXPECT_EQ(column("order_id", {"events", "--until", "2020-03-01"}), "PO-4 PO-1 ");
    EXPECT_EQ(column("day", {"yield", "--until", "2020-03-01"}), "2020-03-01 ");
    EXPECT_EQ(column("day", {"yield", "--since", "2020-03-02", "--until", "9999-12-31"}), "2020-03-02 ");
    EXPECT_EQ(column("week", {"yield", "--by", "week"}), "2020-03-02 2020-02-24 ") << "2 March was a Monday";
    EXPECT_EQ(column("stock_used", {"yield", "--by", "month"}), "2 ");

    daemon.configure("time_zone = \"America/New_York\"\n");
    EXPECT_EQ(column("order_id", {"orders", "--since", "2020-03-01", "--until", "2020-03-01"}), "PO-4 PO-2 PO-1 ");
    EXPECT_EQ(column("day", {"yield", "--until", "2020-03-01"}), "2020-03-01 ");
    EXPECT_THAT(printed({"history", "orders", "--order", "PO-2"}), HasSubstr("2020-03-01 19:00:00 "));
}

TEST_F(History, TextStopsAtAScreenfulAndSaysSoWhileExportsAreWhole) {
    daemon.process().terminate();
    EXPECT_EQ(daemon.sql(R"(INSERT INTO stock (material, stock_id, length, quantity, reserved, is_remnant)
                            SELECT 'oak', value, 1000000, 1, 0, 1 FROM generate_series(1, 4000))"),
              "");
    const Finished text = daemon.command({"history", "stock"});
    EXPECT_EQ(std::count(text.out.begin(), text.out.end(), '\n'), 101);
    EXPECT_THAT(text.err, HasSubstr("--limit 0"));

    const std::string csv = printed({"history", "stock", "--material", "oak", "--format", "csv"});
    EXPECT_EQ(std::count(csv.begin(), csv.end(), '\n'), 4001);
    EXPECT_EQ(rows({"stock", "--kind", "remnant"}).size(), 4000);
}

TEST_F(History, ShowsAPlanInFourFormatsAndLabelsStayText) {
    daemon.process().kill();
    const std::string before = read_file(daemon.database());

    const json plan = json::parse(printed({"show", "2", "--format", "json"}));
    EXPECT_EQ(plan["state"], "running");
    EXPECT_EQ(plan["progress"][0]["done"], 1);
    EXPECT_EQ(plan["patterns"][0]["cuts"][0]["lines"][0]["label"], awkward_label);
    EXPECT_EQ(rows({"lines"})[0]["label"], awkward_label);
    EXPECT_THAT(printed({"show", "2", "--format", "html"}),
                AllOf(HasSubstr("Plan 2"), HasSubstr("&lt;script&gt;"), Not(HasSubstr("<script"))));
    for (Arguments command : {Arguments{"show", "2"}, Arguments{"history", "pieces"}}) {
        EXPECT_THAT(printed(command), AllOf(HasSubstr("\\x1b[2J"), Not(HasSubstr("\x1b"))));
        command.insert(command.end(), {"--format", "csv"});
        EXPECT_THAT(printed(command), AllOf(HasSubstr("'=SUM(A1)"), Not(HasSubstr("\x1b"))));
    }
    EXPECT_TRUE(read_file(daemon.database()) == before) << "reading must not change the file";
}

TEST_F(History, BadArgumentsAreRefusedByName) {
    const std::vector<std::pair<Arguments, std::string>> cases{
        {{"history", "orders", "--since", "last week"}, "--since: "},
        {{"history", "orders", "--since", "2027-02-30"}, "--since: "},
        {{"history", "orders", "--since", "99999999999999999999d"}, "--since: "},
        {{"history", "orders", "--since", "1d", "--until", "2d"}, "--until: "},
        {{"history", "orders", "--order", ""}, "--order"},
        {{"history", "plans", "--state", "blocked"}, "released, running, completed, aborted"},
        {{"history", "yield", "--by", "year"}, "--by: "},
        {{"history", "events", "--limit", "-1"}, "--limit: "},
        {{"history"}, "name a look-up"},
        {{"show", "99"}, "no plan 99"},
        {{"show", "seven"}, "PLAN_ID: "},
        {{"history", "orders", "--db", daemon.folder() / "absent.db"}, "no such database"}};
    for (const auto& [arguments, message] : cases) {
        const Finished finished = daemon.command(arguments);
        EXPECT_EQ(finished.status, 2) << testing::PrintToString(arguments);
        EXPECT_THAT(finished.err, HasSubstr(message));
    }
    EXPECT_FALSE(std::filesystem::exists(daemon.folder() / "absent.db"));
    EXPECT_THAT(run_cutplan({"history", "orders", "--db", daemon.config()}).err, HasSubstr("no database"));
}

}  // namespace
}  // namespace cutplan::test

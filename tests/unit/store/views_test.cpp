#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/unit/store/stored_floor.hpp"

namespace cutplan::test {
namespace {

/// A daemon started on the dump of a format 1 database. Plan 2 is running on `saw`, and plan 3 waits for `listener`.
struct Format1 : testing::Test, StoredFloor {
    Format1() {
        settings.machines = {{"saw", {"steel", "oak"}, {.kerf = mm(5), .min_remnant = mm(1000)}},
                             {"listener", {"brass"}, {}, false}};
        path = folder / "format-1.db";
        SQLite::Database{path, SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE}.exec(
            read_file(CUTPLAN_SOURCE_DIR "/tests/unit/store/format_1.sql"));
        restart();
        requests = 100;  // The dump knows the lower request ids.
    }
};

}  // namespace

TEST_F(Format1, OpensWholeAndTheWorkGoesOn) {
    EXPECT_EQ(sql("PRAGMA user_version"), std::to_string(database_format()));
    EXPECT_EQ(sql("PRAGMA foreign_key_check"), "");
    EXPECT_EQ(status("PO-1001"),
              (OrderStatus{"PO-1001", 2, OrderState::completed, {}, {{"10", 1, 1, 1}}, {1}, "2027-01-15"}));
    EXPECT_EQ(reason("PO-1003"), "too_long");
    EXPECT_EQ(state("PO-1005"), "cancelled");
    EXPECT_EQ(shop->next_outgoing("listener")->id, 3);
    EXPECT_EQ(outcome(shop->set_stock({"delivery", "oak", {{"board", mm(4000), 5}}}, now)), "duplicate");
    EXPECT_EQ(std::pair(job().plan_id, job().done), std::pair(PlanId{2}, Count{1}));
    finish();
    EXPECT_EQ(job().plan_id, 4);
    finish();
    EXPECT_EQ(state("PO-1002"), "completed");
    EXPECT_EQ(stock("oak", "board"), (StockRecord{mm(4000), 2, 0, Cost::whole(12)}));
}

TEST_F(Format1, TheViewsShowIt) {
    EXPECT_EQ(sql("SELECT order_id, revision, state, customer, due, received_at, completed_at, pieces_ordered, "
                  "pieces_cut FROM order_history WHERE order_id = 'PO-1001'"),
              "PO-1001|2|completed|Acme|2027-01-15|2027-01-11T08:00:00.000Z|2027-01-11T08:10:00.000Z|1|1");
    EXPECT_EQ(sql("SELECT document ->> 'colour' FROM order_documents WHERE order_id = 'PO-1001'"), "red");
    EXPECT_EQ(sql("SELECT order_id, line_id, material, length_mm, quantity, released, cut FROM line_history "
                  "WHERE material = 'oak'"),
              "PO-1002|1|oak|1990.0|4|3|1");
    EXPECT_EQ(sql("SELECT plan_id, machine, material, state, released_at, completed_at, stock_used, patterns, "
                  "waste_percent FROM plan_history WHERE plan_id = 2"),
              "2|saw|oak|running|2027-01-11T08:10:00.000Z||2|1|0.5");
    EXPECT_EQ(sql("SELECT plan_id, seq, stock_length_mm, repeat, done, cuts FROM pattern_history WHERE plan_id = 2"),
              "2|1|4000.0|2|1|2 x 1990");
    EXPECT_EQ(sql("SELECT first_repeat, last_repeat, cut, scrap FROM piece_history WHERE plan_id = 2"), "1|2|1|1");
    EXPECT_EQ(sql("SELECT material, stock_id, length_mm, quantity, reserved, is_remnant FROM stock_levels"),
              "oak|board|4000.0|4|1|0\nsteel|R1-1|2494.5|1|0|1");
    EXPECT_EQ(sql("SELECT day, material, stock_mm, product_mm, remnant_mm, waste_mm, changeovers, scrap_mm "
                  "FROM daily_yield WHERE machine = 'saw'"),
              "2027-01-11|oak|4000.0|1990.0|0.0|2010.0|1|1990.0\n2027-01-11|steel|6000.0|3500.5|2494.5|5.0|1|0.0");
    EXPECT_EQ(sql("SELECT kind FROM event_log WHERE order_id = 'PO-1001' ORDER BY event_number"),
              "order_accepted\norder_revised\norder_completed");
}

TEST_F(Format1, EveryReadyQueryOfTheManualFindsRowsAndScansNoHistory) {
    const std::string manual = read_file(CUTPLAN_SOURCE_DIR "/docs/database.md");
    int queries = 0;
    for (std::size_t start = manual.find("```sql"); start != std::string::npos; start = manual.find("```sql", start)) {
        start = manual.find('\n', start);
        const std::string query = manual.substr(start, manual.find("```", start) - start);
        EXPECT_NE(sql(query), "") << query;
        if (query.find("stock_levels") == std::string::npos) {
            EXPECT_THAT(sql("EXPLAIN QUERY PLAN " + query),
                        testing::Not(testing::ContainsRegex("SCAN [^e]|SCAN events")))
                << query;
        }
        ++queries;
    }
    EXPECT_EQ(queries, 7);
}

}  // namespace cutplan::test

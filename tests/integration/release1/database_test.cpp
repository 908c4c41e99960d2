#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/integration/release1/mid_shift.hpp"

namespace cutplan::test {
namespace {

/// What had happened by the middle of the shift, in release 1's columns.
std::string the_past(const Daemon& daemon) {
    return daemon.sql(
        "SELECT order_id, revision, customer, due, received_at, completed_at, pieces_ordered, pieces_cut, priority, "
        "machine FROM order_history ORDER BY 1;"
        "SELECT order_id, revision, document FROM order_documents ORDER BY 1;"
        "SELECT order_id, line_id, material, length_mm, quantity, cut, label FROM line_history ORDER BY 1, 2;"
        "SELECT plan_id, machine, material, state, released_at, ended_at, stock_used, stock_cost, method "
        "FROM plan_history ORDER BY 1;"
        "SELECT plan_id, seq, stock_id, repeat, done, cuts, rest_mm, cut_at FROM pattern_history ORDER BY 1, 2;"
        "SELECT plan_id, seq, order_id, line_id, quantity, released, cut, scrap FROM piece_history ORDER BY 1, 2, 3;"
        "SELECT material, stock_id, length_mm, quantity, reserved, is_remnant, cost FROM stock_levels ORDER BY 1, 2;"
        "SELECT machine, held, plan_id, closed FROM machine_states ORDER BY 1;"
        "SELECT day, machine, material, stock_mm, product_mm, remnant_mm, waste_mm, changeovers FROM daily_yield;"
        "SELECT at, kind, order_id, plan_id, machine, detail FROM event_log "
        "WHERE at <= (SELECT max(released_at) FROM plan_history) ORDER BY event_number");
}

/// Makes the migration long enough to be interrupted.
void add_cancelled_orders(const Daemon& daemon) {
    static_cast<void>(daemon.sql(
        "WITH RECURSIVE n(i) AS (SELECT 1000 UNION ALL SELECT i + 1 FROM n WHERE i < 30999) "
        "INSERT INTO orders (number, order_id, revision, state, priority, received_at, pieces_ordered, pieces_cut, "
        "first_revision) SELECT i, 'old-' || i, 1, 'cancelled', 0, '2025-01-01T00:00:00.000Z', 0, 0, 1 FROM n"));
}

/// The database as a kill left it. The original is not opened, so that its recovery is the daemon's.
void copy_database(const std::string& from, const Daemon& to) {
    for (const char* suffix : {"", "-wal"}) {
        if (std::filesystem::exists(from + suffix)) {
            std::filesystem::copy_file(from + suffix, to.database() + suffix);
        }
    }
}

}  // namespace

TEST(Release1Database, ItsMigrationLeavesACopyOfTheOldFile) {
    MidShift shop;
    const std::string before = shop.daemon.sql(".dump");
    shop.daemon.start();
    shop.finish();
    shop.daemon.start();
    const Daemon old{shop.broker.url()};
    copy_database(shop.daemon.database() + ".format-1", old);
    EXPECT_EQ(old.sql("PRAGMA user_version"), "1");
    EXPECT_EQ(old.sql("SELECT count(backed_up_at) FROM shop"), "1");
    EXPECT_EQ(old.sql("UPDATE shop SET backed_up_at = NULL"), "");
    EXPECT_EQ(old.sql(".dump"), before);
}

TEST(Release1Database, ItsMigrationSurvivesKills) {
    MidShift shop;
    add_cancelled_orders(shop.daemon);
    const std::string past = the_past(shop.daemon);
    const std::string schema = shop.daemon.sql(".schema");
    const std::string copy = shop.daemon.database() + ".format-1";
    const auto kill_leaves_format_1 = [&](const std::string& file, std::chrono::milliseconds later) {
        std::filesystem::remove(file);
        Process& daemon = shop.daemon.launch();
        EXPECT_TRUE(eventually([&] { return std::filesystem::exists(file) || std::filesystem::exists(copy); }));
        std::this_thread::sleep_for(later);
        daemon.kill();
        const Daemon left{shop.broker.url()};
        copy_database(shop.daemon.database(), left);
        EXPECT_TRUE(the_past(left) == past);
        const bool old_format = left.sql("PRAGMA user_version") == "1";
        EXPECT_EQ(left.sql(".schema") == schema, old_format);
        return old_format;
    };
    // Once while the copy is written, then ever later in the migration itself.
    int interruptions = kill_leaves_format_1(copy + ".partial", {}) ? 1 : 0;
    for (std::chrono::milliseconds later{2}; interruptions > 0 && kill_leaves_format_1(copy, later); later *= 3) {
        ++interruptions;
    }
    EXPECT_GE(interruptions, 1);

    shop.daemon.start();
    EXPECT_EQ(shop.finish(), MidShift::missing());
    const Daemon old{shop.broker.url()};
    copy_database(copy, old);
    EXPECT_TRUE(the_past(old) == past);
}

TEST(Release1Database, OpensWhole) {
    MidShift shop;
    ASSERT_EQ(shop.daemon.sql("PRAGMA user_version"), "1");
    const std::string before = the_past(shop.daemon);
    shop.daemon.start();
    shop.peer.await("machines/saw-1/job", R"({"state": "cut", "plan_id": 2, "seq": 1, "done": 2, "repeat": 3})");
    shop.peer.await("machines/saw-2/job", R"({"state": "held", "closed": 3})");
    EXPECT_EQ(await_state(shop.peer, "BLOCKED", "blocked")["reason"], "out_of_stock");
    EXPECT_EQ(the_past(shop.daemon), before);
    EXPECT_EQ(shop.daemon.sql("PRAGMA integrity_check; PRAGMA foreign_key_check"), "ok");
}

TEST(Release1Database, ItsShiftIsFinishedWithNothingCutTwice) {
    MidShift shop;
    shop.daemon.start();
    EXPECT_EQ(shop.finish(), MidShift::missing());
    EXPECT_EQ(shop.daemon.sql("SELECT order_id, state, pieces_cut FROM order_history ORDER BY 1"),
              "ABORTED|completed|6\nBLOCKED|completed|2\nCANCELLED|cancelled|0\nDONE|completed|1\nHALF|completed|11\n"
              "REVISED|completed|6\nSLIT|completed|8");
    EXPECT_EQ(shop.daemon.sql("SELECT stock_id, quantity, reserved FROM stock_levels WHERE NOT is_remnant ORDER BY 1"),
              "plank|2|0\nrack|7|0");
    EXPECT_EQ(shop.daemon.sql("SELECT sum(done) FROM pattern_history WHERE stock_id = 'R1-1'"), "1");
}

TEST(Release1Database, RemembersTheRequestsThatItHad) {
    MidShift shop;
    shop.daemon.start();
    const auto answer = [&](const char* topic, const char* request) -> std::string {
        const Json receipt = shop.peer.request(topic, request);
        return receipt["errors"].empty() ? receipt["result"] : receipt["errors"][0]["code"];
    };
    EXPECT_EQ(answer("orders/submit", R"({"order_id": "DONE", "material": "steel", "customer": "Müller & Söhne",
                                          "due": "2026-01-15", "lines": [{"length": 3500, "quantity": 1}]})"),
              "duplicate");
    EXPECT_EQ(answer("orders/submit", order_message("REVISED", 4, 1200).c_str()), "superseded");
    EXPECT_EQ(answer("orders/submit", order_message("HALF").c_str()), "conflict");
    EXPECT_EQ(answer("orders/submit", order_message("CANCELLED", 9).c_str()), "cancelled");
    EXPECT_EQ(answer("stock/set", R"({"request_id": "count-1", "material": "alu",
                                      "stock": [{"id": "rack", "length": 5000, "quantity": 10, "cost": 30}]})"),
              "duplicate");
    EXPECT_EQ(answer("machines/saw-2/command", R"({"request_id": "stop-1", "command": "abort", "plan_id": 3})"),
              "duplicate");
}

}  // namespace cutplan::test

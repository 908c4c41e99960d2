#include <gtest/gtest.h>
#include <sqlite3.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "adapters/messages/requests.hpp"
#include "tests/unit/shop/outcomes.hpp"
#include "tests/unit/store/stored_floor.hpp"

namespace cutplan::test {
namespace {

constexpr mode_t private_mode = 0640;

/// All that release 1 shows of a database.
std::string first_views(const std::string& path) {
    std::string text;
    for (const char* query :
         {"order_id, revision, state, customer, due, received_at, completed_at, pieces_cut FROM order_history",
          "order_id, line_id, material, length_mm, quantity, released, cut FROM line_history",
          "plan_id, machine, material, state, released_at, completed_at, stock_used FROM plan_history",
          "plan_id, seq, stock_length_mm, repeat, done, cuts FROM pattern_history",
          "order_id, plan_id, first_repeat, last_repeat, released, cut, scrap FROM piece_history",
          "material, stock_id, length_mm, quantity, reserved, is_remnant FROM stock_levels", "* FROM daily_yield",
          "* FROM order_documents", "event_number, at, kind, order_id, plan_id, machine, detail FROM event_log"}) {
        text += sql_text(path, std::string{"SELECT "} + query + " ORDER BY 1, 2") + "\n\n";
    }
    return text;
}

mode_t mode_of(const std::string& file) {
    return static_cast<mode_t>(std::filesystem::status(file).permissions());
}

/// Opens the store in a process that is killed after so many steps of SQL. Returns whether it got through.
bool opens_within(const std::string& path, int steps) {
    static int steps_left = 0;
    const pid_t child = fork();
    if (child == 0) {
        steps_left = steps;
        const auto arm = +[](sqlite3* db, char** /*error*/, const sqlite3_api_routines* /*api*/) {
            // With so small a cache, half-done work reaches the files.
            sqlite3_exec(db, "PRAGMA cache_size = 1", nullptr, nullptr, nullptr);
            sqlite3_progress_handler(
                db, 1, [](void*) { return --steps_left == 0 ? raise(SIGKILL) : 0; }, nullptr);
            return SQLITE_OK;
        };
        sqlite3_auto_extension(reinterpret_cast<void (*)()>(arm));
        const SqliteStore store{path};
        std::_Exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    EXPECT_TRUE(status == 0 || WTERMSIG(status) == SIGKILL);
    return status == 0 || WTERMSIG(status) != SIGKILL;
}

/// A database of format 1 that nothing has opened yet.
struct Migration : testing::Test, StoredFloor {
    Migration() {
        stop();
        settings.machines = {{"saw", {"steel", "oak"}, {.kerf = mm(5), .min_remnant = mm(1000)}}};
        path = folder / "old.db";
        SQLite::Database{path, SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE}.exec(
            read_file(CUTPLAN_SOURCE_DIR "/tests/unit/store/format_1.sql") + "PRAGMA journal_mode = WAL");
        chmod(path.c_str(), private_mode);
        before = first_views(path);
        requests = 100;  // The dump knows the lower request ids.
    }

    std::string before;
};

}  // namespace

TEST_F(Migration, ChangesNothingThatWasShownAndLeavesACopyOfTheOldFile) {
    { const SqliteStore migrates{path}; }
    EXPECT_EQ(sql("PRAGMA user_version"), "2");
    EXPECT_EQ(first_views(path), before);
    EXPECT_EQ(mode_of(path + ".format-1"), private_mode);
    EXPECT_EQ(sql_text(path + ".format-1", "PRAGMA user_version"), "1");
    EXPECT_EQ(first_views(path + ".format-1"), before);
}

TEST_F(Migration, SurvivesAKillAtAnyPoint) {
    std::set<std::string> states;
    bool is_through = false;
    for (int steps = 1; !is_through; steps += 1 + steps / 4) {
        const std::string killed = folder / std::to_string(steps);
        const std::string copy = killed + ".format-1";
        std::filesystem::copy_file(path, killed);
        is_through = opens_within(killed, steps);
        states.insert(sql_text(killed, "PRAGMA user_version") + (std::filesystem::exists(copy) ? " copied" : ""));
        ASSERT_EQ(first_views(killed), before) << steps;
        { const SqliteStore migrates{killed}; }
        ASSERT_EQ(first_views(killed), before) << steps;
        ASSERT_EQ(first_views(copy), before) << steps;
        ASSERT_EQ(sql_text(killed, "PRAGMA integrity_check"), "ok") << steps;
        ASSERT_FALSE(std::filesystem::exists(copy + ".partial"));
    }
    EXPECT_EQ(states, (std::set<std::string>{"1", "1 copied", "2 copied"}));
}

TEST_F(Migration, IsNotForReadersOrBackupsToMake) {
    EXPECT_EQ(read_stored_plan(path, 2).value().progress.at(0).lots.at(0).count, 1);
    back_up_database(path, folder / "backup.db", now);
    EXPECT_EQ(sql("PRAGMA user_version"), "1");
    EXPECT_EQ(sql_text(folder / "backup.db", "PRAGMA user_version"), "1");
    EXPECT_EQ(mode_of(folder / "backup.db"), private_mode);
}

TEST_F(Migration, LetsWhatWasCutBeforeItBeTracedAndCorrected) {
    restart();
    EXPECT_EQ(level_of(stock("steel", "R1-1")), "1 x 2494.5, remnant of standard-6000");
    EXPECT_EQ(sql("SELECT plan_id FROM label_index WHERE labels LIKE '%ill%'"), "1");
    EXPECT_EQ(warnings_of(correct(*this, 2, 0, std::vector<Scrap>{})), "");
    EXPECT_EQ(level_of(stock("oak", "board")), "5 x 4000, 2 reserved");
    correct(*this, 1, 0);
    EXPECT_EQ(sql("SELECT count(*) FROM stock_levels WHERE is_remnant"), "0");
    EXPECT_EQ(sql("SELECT count(*) FROM daily_yield WHERE machine = 'saw'"), "0");
}

TEST_F(Migration, FindsWhichOrdersWereLateAndMovesOpenDueDatesToTheShopsZone) {
    sql("UPDATE orders SET due = '2027-01-11', due_ms = 1799711999999 WHERE order_id = 'PO-1002'");
    sql("UPDATE orders SET due = 'x', due_ms = 1799654999999 WHERE order_id = 'PO-1004'");
    settings.time_zone = TimeZone{"east", {{{}, std::chrono::hours{10}}}};
    now = parse_time("2027-01-11T15:00:00Z");
    restart();
    EXPECT_EQ(sql("SELECT order_id FROM order_history WHERE late ORDER BY 1"), "PO-1002\nPO-1004");
}

TEST_F(Migration, KnowsTheRepeatOfAnOldOrderThatNowReadsDifferently) {
    settings.time_zone = TimeZone{"east", {{{}, std::chrono::hours{10}}}};
    const auto repeat = [&](const std::string& document) {
        const auto decoded = decode_request({RequestKind::order}, document, Unit::mm, settings.time_zone);
        return outcome(shop->submit(std::get<Order>(decoded.request), now));
    };
    const std::string with_new_keys =
        R"({"order_id":"PO-1004","material":"brass","late_cost":5,"lines":[{"length":1500,"quantity":4}]})";
    sql("INSERT OR REPLACE INTO documents VALUES (13, '" + with_new_keys + "')");
    restart();
    const std::string with_a_day = sql("SELECT json(document) FROM order_documents WHERE order_id = 'PO-1001'");
    EXPECT_EQ(repeat(with_a_day), "duplicate");
    EXPECT_EQ(repeat(with_new_keys), "duplicate");
    EXPECT_EQ(repeat(R"({"priority":1,)" + with_new_keys.substr(1)), "conflict");
}

}  // namespace cutplan::test

#include <gtest/gtest.h>

#include "tests/unit/store/stored_floor.hpp"

namespace cutplan::test {
namespace {

/// Plan 1 is running and order B is open when the copies are made. Then both are cut, B by plan 2.
struct Restore : testing::Test, StoredFloor {
    Restore() {
        submit(order_of("A", "steel", {{2000, 6}}));
        submit(order_of("B", "brass", {{2000, 6}}));
        back_up_database(path, folder / "backup.db", now);
        sql("VACUUM INTO '" + folder / "copy.db" + "'");
        finish();
        finish();
        stop();
    }

    void start_on(const std::string& copy, const std::string& place) {
        stop();
        path = folder / place;
        for (const char* suffix : {"", "-wal", "-shm"}) {
            std::filesystem::remove(path + suffix);
        }
        std::filesystem::copy_file(folder / copy, path);
        restart();
    }

    /// The id of the first plan after the restore.
    PlanId recover() {
        draft();
        EXPECT_EQ(job().state, JobState::held);
        EXPECT_EQ(outcome(command(Action::resume)), "restored");
        command(Action::complete, 1);
        EXPECT_EQ(outcome(command(Action::resume)), "accepted");
        return job().plan_id;
    }
};

}  // namespace

TEST_F(Restore, ABackupIsKnownOnANewBoxEvenWithTheClockBackAt1970) {
    now = {};
    start_on("backup.db", "new-box.db");
    const PlanId next = recover();
    EXPECT_GT(next, 2);
    restart();
    EXPECT_EQ(job().plan_id, next);
    EXPECT_EQ(sql("SELECT count(*) FROM event_log WHERE kind = 'restored'"), "1");
}

TEST_F(Restore, AClockFarAheadLeavesPlentyOfIds) {
    now += std::chrono::years{300};
    start_on("backup.db", "cutplan.db");
    EXPECT_LT(recover(), max_plan_id / 50);
}

TEST_F(Restore, TheSameBackupRestoredTwiceGivesNoIdTwice) {
    start_on("backup.db", "cutplan.db");
    const PlanId first = recover();
    start_on("backup.db", "cutplan.db");
    EXPECT_GT(recover(), first);
}

TEST_F(Restore, AnUnmarkedCopyIsKnownByTheNoteBesideTheDatabase) {
    start_on("copy.db", "cutplan.db");
    EXPECT_GT(recover(), 2);
}

TEST_F(Restore, AnUnmarkedCopyOnANewBoxIsKnownByWhatTheBrokerRetained) {
    start_on("copy.db", "new-box.db");
    shop->witness_job("saw", job(), now);
    EXPECT_EQ(job().state, JobState::cut);
    shop->witness_job("", {.closed = 2}, now);
    EXPECT_GT(recover(), 2);
}

TEST_F(Restore, AnUnmarkedCopyIsKnownByAJobThatIsFurtherInItsOpenPlan) {
    start_on("copy.db", "new-box.db");
    Job further = job();
    ++further.done;
    Job corrected = job();
    ++corrected.corrections;
    int box = 0;
    for (const Job& retained : {Job{.closed = 1}, further, corrected}) {
        start_on("copy.db", "box-" + std::to_string(++box));
        shop->witness_job("saw", retained, now);
        shop->witness_job("saw", retained, now);
        EXPECT_GT(recover(), 2);
        EXPECT_EQ(sql("SELECT count(*) FROM event_log WHERE kind = 'restored'"), "1");
    }
}

TEST_F(Restore, AJobThatLagsBehindTheDatabaseHoldsNothing) {
    start_on("copy.db", "new-box.db");
    const Job earlier = job();
    report(1, 1, 1);
    shop->witness_job("saw", earlier, now);
    shop->witness_job("saw", {}, now);
    EXPECT_EQ(job().state, JobState::cut);
}

TEST_F(Restore, ANewDatabaseInPlaceOfAnOldOneGoesOnWithHigherIds) {
    start_on(folder.write("empty.db", ""), "cutplan.db");
    submit(order_of("C", "steel", {{2000, 6}}));
    EXPECT_GT(job().plan_id, 2);
}

TEST_F(Restore, TheLogOfACrashedDaemonIsNotPlayedIntoTheBackupThatReplacesItsDatabase) {
    restart();
    submit(order_of("C", "steel", {{2000, 6}}));
    std::filesystem::copy_file(path + "-wal", folder / "backup.db-wal");
    path = folder / "backup.db";
    restart();
    EXPECT_FALSE(shop->order_status("C"));
    EXPECT_EQ(sql("PRAGMA integrity_check"), "ok");
    EXPECT_GT(recover(), 3);
}

TEST_F(Restore, ABackupNeverOverwritesAFile) {
    EXPECT_THROW(back_up_database(path, folder / "copy.db", now), StoreError);
    EXPECT_THROW(back_up_database(folder / "none.db", folder / "new.db", now), StoreError);
    EXPECT_FALSE(std::filesystem::exists(folder / "none.db"));
}

TEST(RestoreOfAListener, PublishesNoPlanOfTheBackupAgain) {
    ShopSettings settings = plain_settings();
    settings.machines[0].feedback = false;
    StoredFloor floor{settings};
    floor.submit(order_of("A", "steel", {{2000, 6}}));
    back_up_database(floor.path, floor.folder / "backup.db", floor.now);
    floor.path = floor.folder / "backup.db";
    floor.restart();
    EXPECT_EQ(floor.shop->next_outgoing("saw"), nullptr);
    EXPECT_TRUE(floor.shop->all_topics().plans.empty());
    EXPECT_EQ(floor.sql("SELECT plan_id FROM event_log WHERE kind = 'plan_withheld'"), "1");
}

}  // namespace cutplan::test

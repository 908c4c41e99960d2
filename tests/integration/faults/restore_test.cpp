#include <gmock/gmock.h>

#include "tests/integration/faults/proxy.hpp"
#include "tests/support/daemon.hpp"
#include "tests/support/monitor.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

/// A copy is made while order A is at the saw; then A is cut, and so is B, which the copy has never heard of.
class Restore : public testing::Test {
protected:
    Restore() {
        submit_order(site.peer, order_message("A"));
        job = await_cut(site.peer);
    }

    void cut_more_and_lose_the_box() {
        site.peer.publish("machines/saw-1/progress", done_message(job));
        await_state(site.peer, "A", "completed");
        cut_one_order(site.peer, "B");
        site.peer.await("machines/saw-1/job", R"({"closed": 2})");
        site.daemon.process().kill();
    }

    static Json command(Peer& peer, const std::string& action) {
        static int request = 0;
        Json message{{"request_id", std::to_string(++request)}, {"command", action}};
        if (action == "complete") {
            message["plan_id"] = 1;
        }
        return peer.request("machines/saw-1/command", message.dump());
    }

    void restore_an_image_on(const Daemon& box) {
        EXPECT_EQ(site.daemon.sql("VACUUM INTO '" + box.database() + "'"), "");
        cut_more_and_lose_the_box();
    }

    /// Delays the retained messages that hold this text.
    void expect_nothing_is_cut_again_with_late(const std::string& text, std::chrono::seconds delay) {
        const Proxy proxy{
            site.broker.port(), [&](Packet& packet) {
                if (packet.to_client && packet.is_retained() && packet.bytes.find(text) != std::string::npos) {
                    packet.delay = delay;
                }
            }};
        Daemon box{proxy.url()};
        restore_an_image_on(box);
        Peer peer{site.broker.port().number()};
        expect_nothing_is_cut_again(box, peer);
    }

    static void expect_nothing_is_cut_again(Daemon& box, Peer& peer) {
        box.start();
        box.process().wait_for_output("restored");
        peer.await("machines/saw-1/job", R"({"state": "held"})");
        EXPECT_EQ(command(peer, "resume")["result"], "rejected");
        EXPECT_EQ(command(peer, "complete")["result"], "accepted");
        EXPECT_EQ(command(peer, "resume")["result"], "accepted");
        EXPECT_GT(cut_one_order(peer, "C"), 2);
        for (const Received& seen : peer.received("machines/saw-1/job")) {
            EXPECT_TRUE(seen.json()["state"] != "cut" || seen.json()["plan_id"] > 2) << seen.payload;
        }
    }

    Site site;
    Daemon new_box{site.broker.url()};
    Json job;
};

TEST_F(Restore, ABackupMadeWhileRunningCannotMakeASawCutAgainEvenWithAnEmptyBroker) {
    const Finished backup = site.daemon.command({"backup", new_box.database()});
    ASSERT_EQ(backup.status, 0) << backup.err;
    cut_more_and_lose_the_box();
    site.broker.kill();
    site.broker.start();
    Peer peer{site.broker.port().number()};
    expect_nothing_is_cut_again(new_box, peer);
}

TEST_F(Restore, ACopyMadeByOtherMeansIsRecognisedByTheBrokersRetainedJob) {
    restore_an_image_on(new_box);
    Peer peer{site.broker.port().number()};
    expect_nothing_is_cut_again(new_box, peer);
}

TEST_F(Restore, AnImageIsRecognisedThoughRetainedMessagesComeLate) {
    expect_nothing_is_cut_again_with_late("cutplan", std::chrono::seconds{2});
}

TEST_F(Restore, AnImageIsRecognisedThoughOnlyTheJobsComeLate) {
    expect_nothing_is_cut_again_with_late("/job", std::chrono::seconds{4});
}

TEST_F(Restore, WithoutLeaveToReadTheJobsNoJobIsOverwrittenAndHealthFails) {
    const Proxy proxy{site.broker.port(), refusing_subscriptions({"/job"})};
    const Monitor monitor;
    Daemon box{proxy.url(), std::string{one_saw} + monitor.table()};
    restore_an_image_on(box);
    Peer peer{site.broker.port().number()};
    box.start();
    EXPECT_TRUE(monitor.sees_failure("refused the subscription to cutplan/v1/machines/+/job"));
    EXPECT_EQ(submit_order(peer, order_message("C")), "accepted");
    EXPECT_THAT(peer.received("machines/saw-1/job"), testing::SizeIs(1));
}

TEST_F(Restore, AnOrdinaryRestartWaitsForNothingButTheJobs) {
    site.daemon.process().kill();
    site.daemon.start();
    site.peer.publish("machines/saw-1/progress", done_message(job));
    await_state(site.peer, "A", "completed");
    EXPECT_THAT(site.daemon.log(), testing::Not(testing::HasSubstr("retains no job")));
}

TEST_F(Restore, ABackupGoesIntoAFolderAndNeverOverAFile) {
    const TempFolder backups;
    const Finished backup = site.daemon.command({"backup", backups.path()});
    const std::string copy = backup.out.substr(0, backup.out.find('\n'));
    EXPECT_THAT(copy, testing::StartsWith(backups / "cutplan-2"));
    EXPECT_EQ(run({"sqlite3", copy, "SELECT order_id FROM order_history"}).out, "A\n");

    EXPECT_EQ(site.daemon.command({"backup", copy}).status, 2);
    EXPECT_EQ(site.daemon.command({"backup", site.daemon.database()}).status, 2);
    EXPECT_EQ(site.daemon.command({"backup", backups / "no/such/folder.db"}).status, 1);
    EXPECT_EQ(new_box.command({"backup", backups / "of-nothing.db"}).status, 2);
}

TEST_F(Restore, ABackupIsNoMoreOpenThanItsDatabase) {
    using std::filesystem::perms;
    const perms group_may_read = perms::owner_read | perms::owner_write | perms::group_read;
    std::filesystem::permissions(site.daemon.database(), group_may_read);
    ASSERT_EQ(site.daemon.command({"backup", new_box.database()}).status, 0);
    EXPECT_EQ(std::filesystem::status(new_box.database()).permissions(), group_may_read);
}

TEST_F(Restore, OnlyTheLastFewBackupsAreKeptAndNoOtherFileIsTouched) {
    const TempFolder backups;
    backups.write("cutplan-2001-01-01T000000.000Z.db", "");
    const std::string from_a_wrong_clock = backups.write("cutplan-2999-01-01T000000.000Z.db", "");
    const std::string named_by_hand = backups.write("cutplan-before-the-move.db", "");
    const Finished backup = site.daemon.command({"backup", "--keep", "2", backups.path()});
    std::vector<std::string> left;
    for (const auto& entry : std::filesystem::directory_iterator{backups.path()}) {
        left.push_back(entry.path());
    }
    EXPECT_THAT(left, testing::UnorderedElementsAre(backup.out.substr(0, backup.out.find('\n')), from_a_wrong_clock,
                                                    named_by_hand));
    EXPECT_EQ(site.daemon.command({"backup", "--keep", "2", backups / "a-file.db"}).status, 2);
}

}  // namespace
}  // namespace cutplan::test

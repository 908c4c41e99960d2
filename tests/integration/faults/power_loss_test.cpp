#include <gmock/gmock.h>

#include <csignal>
#include <random>

#include "tests/integration/faults/shift.hpp"

namespace cutplan::test {
namespace {

class PowerLoss : public testing::Test {
protected:
    /// Keeps orders coming until the power fails, and returns the daemon's log.
    std::string work_until_power_fails(unsigned long at_step, std::vector<std::string> settings = {}) {
        settings.insert(settings.end(),
                        {"POWER_FILES=" + daemon.database(), "POWER_FAILS_AT=" + std::to_string(at_step)});
        Process& box = daemon.launch({.environment = preloading(POWER_LOSS_LIBRARY, settings)});
        EXPECT_TRUE(eventually([&] {
            if (shift.receipts() == shift.ordered().size()) {
                shift.order(2);
            }
            shift.work(peer);
            return !box.running();
        }));
        EXPECT_EQ(box.wait(), 128 + SIGKILL) << daemon.log();
        return daemon.log();
    }

    [[nodiscard]] std::size_t stored_orders() const {
        return std::stoul(daemon.sql("SELECT count(*) FROM order_history"));
    }

    void expect_nothing_lost_or_cut_twice(unsigned seed, int failures) {
        std::mt19937 random{seed};
        for (int failure = 0; failure < failures; ++failure) {
            // Early ones strike while the database is created or recovered.
            const unsigned long step = 1 + random() % (failure % 4 == 0 ? 40 : 800);
            ASSERT_THAT(work_until_power_fails(step), testing::Not(testing::HasSubstr("restored")));
        }
        daemon.start();
        EXPECT_TRUE(eventually([&] {
            shift.work(peer);
            return shift.has_cut_all() && shift.cut() == shift.ordered();
        })) << daemon.log();
        EXPECT_EQ(shift.cut(), shift.ordered());
        EXPECT_EQ(daemon.sql("SELECT count(*) FROM order_history WHERE state = 'completed'; PRAGMA integrity_check"),
                  std::to_string(shift.ordered().size()) + "\nok");
        RecordProperty("orders", static_cast<int>(shift.ordered().size()));
    }

    Broker broker;
    Peer peer{broker.port().number()};
    Daemon daemon{broker.url()};
    Shift shift;
};

TEST_F(PowerLoss, EveryOrderWithAReceiptSurvivesAndIsCutOnce) {
    expect_nothing_lost_or_cut_twice(1, 12);
}

/// Run it with --gtest_also_run_disabled_tests; --gtest_random_seed=N picks other moments.
TEST_F(PowerLoss, DISABLED_TwoHundredFailuresLoseNothing) {
    expect_nothing_lost_or_cut_twice(static_cast<unsigned>(GTEST_FLAG_GET(random_seed)), 200);
}

/// Shows that the others could fail.
TEST_F(PowerLoss, ADiskThatOnlyPretendsToSyncLosesOrders) {
    daemon.start();
    daemon.process().terminate();
    work_until_power_fails(600, {"POWER_IGNORES_SYNC=1"});
    EXPECT_LT(stored_orders(), shift.receipts());
}

}  // namespace
}  // namespace cutplan::test

#include <gmock/gmock.h>

#include <algorithm>

#include "tests/integration/faults/factory.hpp"

namespace cutplan::test {
namespace {

struct Ordeal {
    unsigned seed = 1;
    std::string protocol = "5";
    int orders = 0;
    /// Each has eight kills and a dropped link.
    int rounds = 0;
    int silences = 0;
};

std::vector<Factory::Fault> shuffled_faults(const Ordeal& ordeal, std::mt19937& random) {
    using Fault = Factory::Fault;
    std::vector<Fault> faults(static_cast<std::size_t>(ordeal.silences), Fault::silence_links);
    for (int round = 0; round < ordeal.rounds; ++round) {
        faults.insert(faults.end(),
                      {Fault::kill_daemon, Fault::kill_daemon, Fault::kill_daemon, Fault::kill_saw, Fault::kill_saw,
                       Fault::kill_broker, Fault::empty_broker, Fault::old_broker, Fault::drop_links});
    }
    std::shuffle(faults.begin(), faults.end(), random);
    return faults;
}

/// False if the factory comes to a standstill.
bool work_until_few_are_open(Factory& factory, std::size_t most_open) {
    while (factory.ordered().size() - factory.completed() > most_open) {
        const std::size_t completed = factory.completed();
        if (!factory.work(patience, [&] { return factory.completed() > completed; })) {
            return false;
        }
    }
    return true;
}

void expect_every_order_cut_once(const Ordeal& ordeal) {
    SCOPED_TRACE("seed " + std::to_string(ordeal.seed));
    std::mt19937 random{ordeal.seed};
    Factory factory{ordeal.seed, ordeal.protocol, ordeal.orders / 2};
    const std::vector<Factory::Fault> faults = shuffled_faults(ordeal, random);
    for (std::size_t done = 0; done < faults.size(); ++done) {
        // The saws must keep up, or most of the cutting would come after the last fault.
        ASSERT_TRUE(work_until_few_are_open(factory, 200)) << factory.daemon().log();
        const auto due = static_cast<std::size_t>(ordeal.orders) * (done + 1) / faults.size();
        factory.order(static_cast<int>(due - factory.ordered().size()));
        // Most faults strike while orders are being taken, planned and cut; the others during a recovery.
        if (const std::size_t waiting = factory.without_receipt(); random() % 5 != 0) {
            ASSERT_TRUE(factory.work(patience, [&] { return factory.without_receipt() < waiting; }))
                << factory.daemon().log();
        }
        factory.work(std::chrono::milliseconds{random() % 2 == 0 ? random() % 5 : random() % 150});
        factory.inflict(faults[done]);
    }
    ASSERT_TRUE(work_until_few_are_open(factory, 0)) << factory.daemon().log();

    long pieces = 0;
    for (const auto& line : factory.ordered()) {
        pieces += line.second;
    }
    EXPECT_EQ(factory.good_pieces_cut(), factory.ordered());
    EXPECT_THAT(factory.surprises(), testing::IsEmpty());
    EXPECT_EQ(factory.daemon().sql("SELECT count(*), sum(pieces_cut) FROM order_history WHERE state = 'completed'"),
              std::to_string(ordeal.orders) + "|" + std::to_string(pieces));
    EXPECT_EQ(factory.daemon().sql("PRAGMA integrity_check"), "ok");
}

TEST(ExactlyOnce, EveryOrderIsCutOnceThroughKillsAndDroppedLinks) {
    expect_every_order_cut_once({.seed = 1, .orders = 150, .rounds = 2});
}

TEST(ExactlyOnce, EveryOrderIsCutOnceOverMqtt311) {
    expect_every_order_cut_once({.seed = 2, .protocol = "3.1.1", .orders = 75, .rounds = 1});
}

/// Run it with --gtest_also_run_disabled_tests; --gtest_random_seed=N picks another history.
TEST(ExactlyOnce, DISABLED_TenThousandOrdersAreCutOnceThroughTwoHundredKills) {
    const auto seed = static_cast<unsigned>(GTEST_FLAG_GET(random_seed));
    expect_every_order_cut_once(
        {.seed = seed, .protocol = seed % 2 == 0 ? "5" : "3.1.1", .orders = 10'000, .rounds = 25, .silences = 10});
}

}  // namespace
}  // namespace cutplan::test

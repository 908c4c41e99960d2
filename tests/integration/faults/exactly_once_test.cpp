#include <gmock/gmock.h>

#include <algorithm>
#include <iostream>
#include <utility>

#include "tests/integration/faults/factory_books.hpp"

namespace cutplan::test {
namespace {

struct Ordeal {
    unsigned seed = 1;
    std::string protocol = "5";
    int orders = 0;
    /// Each has eight kills and a dropped link.
    int rounds = 0;
    int silences = 0;
    /// One fault in so many strikes inside the handshake of a recall.
    std::size_t in_recall_every = 4;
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
    while (factory.ordered().size() - factory.finished() > most_open) {
        const std::size_t finished = factory.finished();
        if (!factory.work(patience, [&] { return factory.finished() > finished; })) {
            return false;
        }
    }
    return true;
}

void expect_a_clean_end(Factory& factory) {
    ASSERT_TRUE(work_until_few_are_open(factory, 0)) << factory.daemon().log();
    // A correction can reopen an order, and a cancelled one can still be on a saw.
    ASSERT_TRUE(eventually([&] {
        factory.work(std::chrono::milliseconds{100});
        return factory.is_at_rest();
    })) << factory.daemon().log();
    EXPECT_THAT(factory.surprises(), testing::IsEmpty());
    expect_books_to_balance(factory);
}

void expect_every_order_cut_once(const Ordeal& ordeal) {
    SCOPED_TRACE("seed " + std::to_string(ordeal.seed));
    std::mt19937 random{ordeal.seed};
    Factory factory{ordeal.seed, ordeal.protocol, ordeal.orders / 2};
    const std::vector<Factory::Fault> faults = shuffled_faults(ordeal, random);
    std::size_t ordered = 0;
    for (std::size_t done = 0; done < faults.size(); ++done) {
        // The saws must keep up, or most of the cutting would come after the last fault.
        ASSERT_TRUE(work_until_few_are_open(factory, 200)) << factory.daemon().log();
        if (done % 25 == 24) {
            std::cout << "fault " << done + 1 << " of " << faults.size() << ", " << factory.finished()
                      << " orders finished" << std::endl;
        }
        const auto due = static_cast<std::size_t>(ordeal.orders) * (done + 1) / faults.size();
        factory.order(static_cast<int>(due - std::exchange(ordered, due)));
        if (done % ordeal.in_recall_every == 0) {
            ASSERT_TRUE(factory.inflict_in_recall(faults[done], random() % 2 == 0)) << factory.daemon().log();
            continue;
        }
        // Most faults strike while orders are being taken, planned and cut; the others during a recovery.
        if (const std::size_t waiting = factory.without_receipt(); random() % 5 != 0) {
            ASSERT_TRUE(factory.work(patience, [&] { return factory.without_receipt() < waiting; }))
                << factory.daemon().log();
        }
        factory.work(std::chrono::milliseconds{random() % 2 == 0 ? random() % 5 : random() % 150});
        factory.inflict(faults[done]);
    }
    expect_a_clean_end(factory);
    EXPECT_GT(factory.hand_saw().sent("correct"), 0);
    EXPECT_GT(factory.hand_saw().sent("skip"), 0);
}

TEST(ExactlyOnce, EveryOrderIsCutOnceThroughKillsAndDroppedLinks) {
    expect_every_order_cut_once({.seed = 1, .orders = 150, .rounds = 2});
}

TEST(ExactlyOnce, EveryOrderIsCutOnceOverMqtt311) {
    expect_every_order_cut_once({.seed = 2, .protocol = "3.1.1", .orders = 75, .rounds = 1});
}

TEST(ExactlyOnce, ARecallSurvivesEveryKillAtBothStepsOfItsHandshake) {
    using Fault = Factory::Fault;
    Factory factory{3, "5", 5};
    for (const Fault fault : {Fault::kill_daemon, Fault::kill_saw, Fault::kill_broker, Fault::old_broker}) {
        for (const bool at_answer : {false, true}) {
            ASSERT_TRUE(factory.inflict_in_recall(fault, at_answer)) << factory.daemon().log();
        }
    }
    expect_a_clean_end(factory);
}

/// Run it with --gtest_also_run_disabled_tests; --gtest_random_seed=N picks another history.
TEST(ExactlyOnce, DISABLED_TenThousandOrdersAreCutOnceThroughTwoHundredKills) {
    const auto seed = static_cast<unsigned>(GTEST_FLAG_GET(random_seed));
    expect_every_order_cut_once(
        {.seed = seed, .protocol = seed % 2 == 0 ? "5" : "3.1.1", .orders = 10'000, .rounds = 25, .silences = 10});
}

}  // namespace
}  // namespace cutplan::test

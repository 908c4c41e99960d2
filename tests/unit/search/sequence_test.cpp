#include <gtest/gtest.h>

#include <algorithm>

#include "core/solver/base/random.hpp"
#include "core/solver/sequence/cutting_order.hpp"
#include "core/solver/sequence/knives.hpp"
#include "core/solver/sequence/stacks.hpp"

namespace cutplan::solver {
namespace {

Solution random_runs(int items, int runs, Random& random) {
    Solution solution(runs);
    for (Run& run : solution) {
        run.repeat = 1;
        for (int item = random.below(items); item < items; item += 1 + random.below(items)) {
            run.layout.push_back({item, 1});
        }
    }
    std::sort(solution.begin(), solution.end());
    return solution;
}

TEST(OpenStacks, AreAsFewAsInTheBestOfAllOrders) {
    Random random{7};
    const Instance instance{.items = std::vector<Item>(8)};
    for (int round = 0; round < 100; ++round) {
        Solution solution = random_runs(8, 6, random);
        const Solution ordered = order_for_few_stacks(instance, solution);
        ASSERT_TRUE(std::is_permutation(ordered.begin(), ordered.end(), solution.begin(), solution.end()));
        Count fewest = unlimited;
        do {
            fewest = std::min(fewest, peak_stacks(instance, solution));
        } while (std::next_permutation(solution.begin(), solution.end()));
        ASSERT_EQ(peak_stacks(instance, ordered), fewest) << "round " << round;
    }
}

// A chain needs two stacks from either end, and three when it starts in the middle.
const Solution chain{{0, {{0, 1}, {1, 1}}, 1},
                     {0, {{1, 1}, {2, 1}}, 1},
                     {0, {{2, 1}, {3, 1}, {4, 1}}, 1},
                     {0, {{4, 1}, {5, 1}}, 1},
                     {0, {{5, 1}, {6, 1}}, 1}};

TEST(CuttingOrder, BeginsWithTheRunThatFinishesTheUrgentDemand) {
    const Instance instance{.items = std::vector<Item>(7)};
    EXPECT_EQ(cutting_order(instance, chain, {{{3, 1}}, {{0, 1}}}).front(), chain[2]);
}

TEST(CuttingOrder, KeepsToMaxOpenStacksBeforeUrgency) {
    const Instance instance{.items = std::vector<Item>(7), .max_open_stacks = 3};
    const Solution order = cutting_order(instance, chain, {{{0, 1}, {3, 1}, {6, 1}}, {{1, 2}}});
    EXPECT_EQ(peak_stacks(instance, order), 3);
}

TEST(Knives, StayInPlaceForTheCutsThatTwoRunsShare) {
    Solution sequence{{0, {{0, 1}, {2, 2}, {3, 1}}, 1}, {0, {{1, 1}, {2, 2}, {3, 2}}, 1}};
    arrange_for_knives(sequence);
    EXPECT_EQ(sequence[0].layout, (Layout{{2, 2}, {3, 1}, {0, 1}}));
    EXPECT_EQ(sequence[1].layout, (Layout{{2, 2}, {3, 2}, {1, 1}}));
}

}  // namespace
}  // namespace cutplan::solver

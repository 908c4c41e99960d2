#include "core/solver/least_stock/least_cost.hpp"

#include <gtest/gtest.h>

#include <future>
#include <map>

#include "adapters/lp/lp_solve.hpp"
#include "tests/unit/stock/instances.hpp"

namespace cutplan::solver {
namespace {

LeastCost least_cost_within(Work work, const Instance& instance, const Solution& start = {}) {
    Budget budget{work};
    Random random{1};
    return least_cost(instance, start, budget, random);
}

void expect_proven_price(const Instance& instance, Price price) {
    const LeastCost least = least_cost_within(10 * ample_work, instance);
    EXPECT_TRUE(is_valid(instance, least.solution));
    EXPECT_EQ(score_of(instance, least.solution).missing, 0);
    EXPECT_EQ(stock_price(instance, least.solution), price);
    EXPECT_EQ(least.bound, price);
}

void expect_duals_fit_every_pattern(const Instance& instance, const LeastCost& least) {
    brute_force::for_each_pattern(case_of(instance), [&](std::size_t bin, const std::vector<Count>& pieces) {
        double worth = 0;
        for (std::size_t item = 0; item < pieces.size(); ++item) {
            EXPECT_GE(least.duals[item], 0);
            worth += least.duals[item] * static_cast<double>(std::min(pieces[item], instance.items[item].demand));
        }
        EXPECT_LE(worth, instance.bins[bin].price + least.bin_duals[bin] + 1e-6);
    });
}

/// Stock that is cut without any rest into `pieces` pieces each, so that the material bound can be met.
Instance cut_up_stock(Size capacity, int stock, Count pieces, Random& random) {
    std::map<Size, Count, std::greater<>> demand;
    for (; stock > 0; --stock) {
        Size left = capacity;
        for (int piece = 1; piece < pieces; ++piece) {
            const Size size = random.between(capacity * 3 / (4 * pieces), capacity * 9 / (8 * pieces));
            ++demand[size];
            left -= size;
        }
        ++demand[left];
    }
    return plain_instance(capacity, {demand.begin(), demand.end()});
}

TEST(LeastCost, MatchesBruteForceOnTinyInstancesWithEveryLimit) {
    for (std::uint64_t seed = 0; seed < 250; ++seed) {
        SCOPED_TRACE(seed);
        Random random{seed};
        const Instance instance = random_instance({4, 6, 60, 6}, random);
        const brute_force::Best best = brute_force::solve(case_of(instance));
        const LeastCost least = least_cost_within(ample_work, instance);
        ASSERT_TRUE(is_valid(instance, least.solution));
        EXPECT_EQ(score_of(instance, least.solution).missing, best.missing);
        EXPECT_EQ(stock_price(instance, least.solution), best.cost);
        EXPECT_TRUE(best.missing > 0 ? least.bound <= best.cost : least.bound == best.cost) << least.bound;
        expect_duals_fit_every_pattern(instance, least);
    }
}

TEST(LeastCost, BoundAndDualsHoldWhereverTheBudgetEnds) {
    for (std::uint64_t seed = 1000; seed < 1150; ++seed) {
        SCOPED_TRACE(seed);
        Random random{seed};
        const Instance instance = random_instance({4, 6, Size{10'000'000'000}, 6}, random);
        const brute_force::Best best = brute_force::solve(case_of(instance));
        const LeastCost least = least_cost_within(random.below(Work{Count{1} << random.between(10, 20)}), instance);
        ASSERT_TRUE(is_valid(instance, least.solution));
        EXPECT_TRUE(best.missing > 0 || least.bound <= best.cost) << least.bound;
        expect_duals_fit_every_pattern(instance, least);
    }
}

TEST(LeastCost, CutsAllTheDemandWithNoBudgetAtAll) {
    Random random{3};
    const Instance instance = cut_up_stock(120'000, 2000, 5, random);
    const LeastCost least = least_cost_within(0, instance);
    EXPECT_TRUE(is_valid(instance, least.solution));
    EXPECT_EQ(score_of(instance, least.solution).missing, 0);
    EXPECT_EQ(least.bound, 2000);
}

TEST(LeastCost, NeverMakesTheStartWorse) {
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        SCOPED_TRACE(seed);
        Random random{seed};
        const Instance instance = random_instance({20, 40, 6000, 12}, random);
        const Solution start = least_cost_within(5'000'000, instance).solution;
        EXPECT_LE(score_of(instance, least_cost_within(0, instance, start).solution), score_of(instance, start));
    }
}

TEST(LeastCost, FindsThePackingWithoutAnyRestOfThreePiecesToAStock) {
    Random random{5};
    expect_proven_price(cut_up_stock(1000, 40, 3, random), 40);
}

TEST(LeastCost, ComesCloseToTheMaterialForThousandsOfLengths) {
    Random random{7};
    const Instance instance = cut_up_stock(120'000, 1500, 5, random);
    const LeastCost least = least_cost_within(ample_work, instance);
    EXPECT_EQ(score_of(instance, least.solution).missing, 0);
    EXPECT_LE(stock_count(least.solution), 1508);
}

TEST(LeastCost, CutsLargeDemandsAtTheBoundInFewerPatternsThanLengths) {
    Random random{13};
    std::map<Size, Count, std::greater<>> demand;
    while (demand.size() < 100) {
        const Size size = random.between<Size>(2000, 45'000);
        demand[size] = random.between<Count>(1, 5000);
    }
    const Instance instance = plain_instance(120'000, {demand.begin(), demand.end()});
    const LeastCost least = least_cost_within(10 * ample_work, instance);
    EXPECT_EQ(score_of(instance, least.solution).missing, 0);
    EXPECT_EQ(stock_price(instance, least.solution), least.bound);
    EXPECT_LT(least.solution.size(), 90);
}

// The relaxation needs 1.99 stock here, so rounding it up is not enough.
TEST(LeastCost, ProvesAPriceAboveTheRoundedRelaxation) {
    expect_proven_price(plain_instance(132, {{44, 2}, {33, 3}, {12, 6}}), 3);
}

TEST(LeastCost, IsExactForABillionPieces) {
    expect_proven_price(plain_instance(100, {{45, 999'999'999}, {36, 1'000'000'000}, {19, 7}}), 1'000'000'000);
}

TEST(LeastCost, TakesNoLongerForAMinRepeatOfMillions) {
    Instance instance =
        plain_instance(100, {{45, 250'000'000}, {36, 610'000'000}, {31, 395'000'000}, {14, 150'000'000}});
    instance.min_repeat = 100'000'000;
    const LeastCost least = least_cost_within(ample_work / 10, instance);
    EXPECT_TRUE(is_valid(instance, least.solution));
    EXPECT_EQ(score_of(instance, least.solution).missing, 0);
}

TEST(LeastCost, TellsAFitFromAMissOfOneStepInTenBillion) {
    const std::vector<std::pair<Size, Count>> wanted{
        {Size{5'000'000'001}, 30}, {Size{2'999'999'999}, 30}, {2'000'000'000, 30}};
    expect_proven_price(plain_instance(Size{10'000'000'000}, wanted), 30);
    expect_proven_price(plain_instance(Size{9'999'999'999}, wanted), 35);
}

TEST(LeastCost, CutsSurplusToReachTheLeastFill) {
    Instance instance = plain_instance(100, {{30, 1}});
    instance.bins.front().min_fill = 85;
    EXPECT_TRUE(least_cost_within(ample_work, instance).solution.empty());
    instance.items.front().most = 3;
    EXPECT_EQ(least_cost_within(ample_work, instance).solution, (Solution{{0, {{0, 3}}, 1}}));
}

TEST(LeastCost, GivesTheSameSolutionOnSeveralThreadsAtOnce) {
    Random random{11};
    const Instance instance = cut_up_stock(1000, 14, 3, random);
    const auto solve = [&] { return least_cost_within(ample_work, instance).solution; };
    std::vector<std::future<Solution>> others(4);
    for (std::future<Solution>& other : others) {
        other = std::async(std::launch::async, solve);
    }
    const Solution solution = solve();
    for (std::future<Solution>& other : others) {
        EXPECT_EQ(other.get(), solution);
    }
}

// Two 45s, two 36s, or a 36 with two 31s: no pattern is worth more than 1 by these duals.
TEST(LeastCost, GivesTheRelaxationsDualsAndLpSolveItsOptimum) {
    const Instance instance = plain_instance(100, {{45, 97}, {36, 610}, {31, 395}, {14, 211}});
    Budget budget{ample_work};
    EXPECT_NEAR(relaxed_stock(instance, budget, make_lp_solve), 452.25, 1e-6);
    const LeastCost least = least_cost_within(ample_work, instance);
    const std::vector<double> duals{0.5, 0.5, 0.25, 0};
    for (std::size_t item = 0; item < duals.size(); ++item) {
        EXPECT_NEAR(least.duals[item], duals[item], 1e-9);
    }
}

}  // namespace
}  // namespace cutplan::solver

#include "core/solver/least_stock/exact.hpp"

#include <gtest/gtest.h>

#include "tests/unit/stock/instances.hpp"

namespace cutplan::solver {
namespace {

Exact solve_from_nothing(const Instance& instance, Budget& budget, const StackCheck& fits_stacks) {
    Budget first{ample_work};
    Random random{1};
    return solve_exactly(instance, least_cost(instance, {}, first, random), {}, budget, fits_stacks);
}

bool any_stacks(const Instance& /*instance*/, const Solution& /*solution*/) {
    return true;
}

TEST(SolveExactly, MatchesBruteForceInPriceWithSetupsAndInPatterns) {
    for (std::uint64_t seed = 2000; seed < 2250; ++seed) {
        SCOPED_TRACE(seed);
        Random random{seed};
        Instance instance = random_instance({4, 7, 60, 6}, random);
        instance.setup_price = random.chance(0.5) ? 0.5 * random.between(1, 60) : 0;
        const brute_force::Best best = brute_force::solve(case_of(instance));
        Budget budget{ample_work};
        const Exact exact = solve_from_nothing(instance, budget, any_stacks);
        const Solution solution = exact.better.value_or(Solution{});
        const Score score = score_of(instance, solution);
        ASSERT_TRUE(is_valid(instance, solution));
        EXPECT_EQ(score.missing, best.missing);
        EXPECT_EQ(exact.proven, best.missing == 0);
        if (exact.proven) {
            EXPECT_EQ(std::pair(score.price, score.patterns), std::pair(best.cost, best.patterns));
        }
    }
}

TEST(SolveExactly, PaysMoreStockWhereTheCheapestHasTooManyOpenStacks) {
    const Instance instance = plain_instance(100, {{60, 4}, {40, 4}});
    Budget budget{ample_work};
    const Exact exact = solve_from_nothing(instance, budget, [](const Instance&, const Solution& solution) {
        return std::ranges::all_of(solution, [](const auto& run) { return run.layout.size() == 1; });
    });
    EXPECT_TRUE(exact.proven);
    EXPECT_EQ(exact.better, (Solution{{0, {{0, 1}}, 4}, {0, {{1, 2}}, 2}}));
}

TEST(SolveExactly, CutsTheLeastSurplusThatSavesAPattern) {
    Instance instance = plain_instance(100, {{50, 5}, {10, 9}});
    instance.items.back().most = unlimited;
    instance.setup_price = 3;
    Budget budget{ample_work};
    EXPECT_EQ(solve_from_nothing(instance, budget, any_stacks).better, (Solution{{0, {{0, 1}, {1, 2}}, 5}}));
}

TEST(SolveExactly, GivesUpAtOnceWhereThereAreManyPatterns) {
    const Instance instance = plain_instance(1000, {{31, 90}, {29, 80}, {23, 70}, {19, 60}, {17, 50}});
    Budget budget{ample_work};
    EXPECT_FALSE(solve_from_nothing(instance, budget, any_stacks).proven);
    EXPECT_LT(budget.spent(), 1'000'000);
}

}  // namespace
}  // namespace cutplan::solver

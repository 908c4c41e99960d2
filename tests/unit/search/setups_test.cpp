#include <gtest/gtest.h>

#include <map>

#include "adapters/lp/lp_solve.hpp"
#include "core/solver/base/solution.hpp"
#include "core/solver/fewer_patterns/beam/stages.hpp"
#include "core/solver/pattern/rules.hpp"
#include "core/solver/pattern/valuation.hpp"
#include "core/solver/planner.hpp"
#include "tests/benchmarks/planner/cutgen.hpp"

namespace cutplan::solver {
namespace {

/// Demand that `runs` patterns of three pieces cut from `stock` bars with no waste at all.
Instance planted(int runs, Count& stock, Random& random) {
    std::map<Size, Count, std::greater<>> demand;
    for (int run = 0; run < runs; ++run) {
        const auto repeat = random.between<Count>(2, 15);
        const auto first = random.between<Size>(50, 130);
        const auto second = random.between<Size>(50, 120);
        for (const Size size : {first, second, 300 - first - second}) {
            demand[size] += repeat;
        }
        stock += repeat;
    }
    Instance instance{.bins = {{.capacity = 300, .price = 1}}};
    for (const auto& [size, count] : demand) {
        instance.items.push_back({size, count, count});
    }
    return instance;
}

TEST(Beam, FindsAsFewRunsAsWerePlantedWhereNothingMayBeWasted) {
    Random random{3};
    for (int round = 0; round < 5; ++round) {
        Count stock = 0;
        const Instance instance = planted(14, stock, random);
        Part part = Valuation{instance, {}, {}}.whole();
        part.allow(static_cast<Price>(stock));
        Budget budget{Work{50'000'000}};
        const Solution solution = cut_in_stages(instance, part, 14, {}, random, budget).value_or(Solution{});
        EXPECT_TRUE(is_valid(instance, solution));
        EXPECT_EQ(score_of(instance, solution).missing, 0) << "round " << round;
        EXPECT_EQ(stock_count(solution), stock);
    }
}

TEST(Cutgen, BeginsWithThePublishedInstance) {
    const Problem problem = benchmarks::Cutgen{{10, 0.375F, 0.625F, 50}}.next();
    const std::vector<std::pair<int, Count>> published{{577, 63}, {570, 64}, {544, 85}};
    for (std::size_t place = 0; place < published.size(); ++place) {
        EXPECT_EQ(problem.lines[place].length, Length::from_mm(published[place].first));
        EXPECT_EQ(problem.lines[place].quantity, published[place].second);
    }
}

TEST(Search, NeedsNoMoreStockAndFewerPatternsThanPrpgdOverAllClasses) {
    Count saved_patterns = 0;
    for (int number = 1; number <= benchmarks::cutgen_classes; ++number) {
        const Problem problem = benchmarks::Cutgen{benchmarks::cutgen_class(number)}.next();
        const Summary paper = plan_cutting(problem, {.method = Method::prpgd}, make_lp_solve).summary;
        const Summary ours = plan_cutting(problem, {.effort = 0.15}, make_lp_solve).summary;
        EXPECT_LE(ours.stock_used, paper.stock_used) << "class " << number;
        saved_patterns += paper.patterns - ours.patterns;
    }
    EXPECT_GT(saved_patterns, 0);
}

TEST(Search, KeepsToFewOpenStacksWithManyLengths) {
    Problem problem = benchmarks::Cutgen{benchmarks::cutgen_class(11)}.next();
    problem.machine.max_open_stacks = 3;
    const Plan plan = plan_cutting(problem, {.effort = 0.1}, make_lp_solve);
    EXPECT_TRUE(plan.unplanned.empty());
    EXPECT_LE(plan.summary.open_stacks, 3);
    EXPECT_LE(plan.summary.stock_cost * 100, plan.summary.cost_bound * 103);
}

TEST(Front, TradesStockForPatternsAtEveryStep) {
    Problem problem = benchmarks::Cutgen{benchmarks::cutgen_class(10)}.next();
    problem.surplus.any = true;
    const std::vector<Plan> front = plan_front(problem, {.effort = 0.1}, make_lp_solve);
    ASSERT_GE(front.size(), 4U);
    EXPECT_TRUE(front.front().summary.optimal);
    for (std::size_t place = 1; place < front.size(); ++place) {
        EXPECT_LT(front[place].summary.patterns, front[place - 1].summary.patterns);
        EXPECT_GT(front[place].summary.stock_cost, front[place - 1].summary.stock_cost);
    }
}

}  // namespace
}  // namespace cutplan::solver

#include "tests/unit/stock/reference/brute_force.hpp"

#include <gtest/gtest.h>

#include <map>

#include "tests/unit/planner/problems.hpp"

namespace cutplan {
namespace {

/// The fit rule and the machine's limits, from their definitions.
bool machine_can_cut(const Machine& machine, Length stock, const std::vector<Length>& lengths,
                     const std::vector<Count>& counts) {
    Length left = stock - machine.trim_start - machine.trim_end;
    Count pieces = 0;
    Count distinct = 0;
    for (std::size_t place = 0; place < lengths.size(); ++place) {
        left -= (lengths[place] + machine.kerf) * counts[place];
        pieces += counts[place];
        distinct += counts[place] > 0 ? 1 : 0;
    }
    return left + machine.kerf >= Length{} && left <= machine.max_waste.value_or(stock) &&
           pieces <= machine.max_pieces.value_or(pieces) && distinct <= machine.max_distinct.value_or(distinct);
}

brute_force::Case tiny_case(const Problem& problem) {
    const Machine& machine = problem.machine;
    brute_force::Case tiny{.min_repeat = machine.min_repeat,
                           .max_open_stacks = machine.max_open_stacks.value_or(unlimited),
                           .setup_cost = machine.setup_cost.approximate()};
    std::map<Length, brute_force::Wanted> by_length;
    for (const Line& line : problem.lines) {
        brute_force::Wanted& wanted = by_length[line.length];
        wanted.length = static_cast<double>(line.length.nm()) / 1e6;
        wanted.quantity += line.quantity;
        wanted.most = std::min(wanted.most + problem.most_for(line), unlimited);
        wanted.most_in_pattern = std::min(wanted.most, problem.stock.back().length.nm() / line.length.nm());
    }
    std::vector<Length> lengths;
    for (const auto& [length, wanted] : by_length) {
        lengths.push_back(length);
        tiny.lengths.push_back(wanted);
    }
    for (const Stock& stock : problem.stock) {
        tiny.stock.push_back({stock.cost.approximate(), stock.quantity.value_or(unlimited)});
    }
    tiny.can_cut = [&problem, lengths](std::size_t stock, const std::vector<Count>& counts) {
        return machine_can_cut(problem.machine, problem.stock[stock].length, lengths, counts);
    };
    return tiny;
}

/// Calls `check` with the problem, the plan and the best of the tiny cases that can, or cannot, be cut in full.
template <typename Check>
void for_tiny_problems(bool complete, const Check& check) {
    int checked = 0;
    for (std::uint64_t seed = 0; checked < 150; ++seed) {
        SCOPED_TRACE(seed);
        solver::Random random{seed};
        const Problem problem = random_problem({4, 5, 100, 15}, random);
        if (const brute_force::Best best = brute_force::solve(tiny_case(problem)); (best.missing == 0) == complete) {
            check(problem, plan_with(problem), best);
            ++checked;
        }
    }
}

TEST(PlannerAgainstBruteForce, FindsTheLeastCostAndThenTheFewestPatterns) {
    for_tiny_problems(true, [](const Problem& problem, const Plan& plan, const brute_force::Best& best) {
        EXPECT_EQ(rank_of(problem, plan), std::tuple(0.0, best.cost, best.patterns));
    });
}

TEST(PlannerAgainstBruteForce, BoundAndOptimalAreHonest) {
    for_tiny_problems(true, [](const Problem& problem, const Plan& plan, const brute_force::Best&) {
        brute_force::Case stock_only = tiny_case(problem);
        stock_only.setup_cost = 0;
        const double least = brute_force::solve(stock_only).cost;
        EXPECT_LE(plan.summary.cost_bound.approximate(), least);
        const bool is_least = plan.summary.stock_cost.approximate() == least;
        EXPECT_TRUE(is_least || !plan.summary.optimal);
        EXPECT_TRUE(plan.summary.optimal || !is_least || problem.machine.max_open_stacks);
    });
}

TEST(PlannerAgainstBruteForce, APartialPlanCutsTheMostLengthAtTheLeastCost) {
    for_tiny_problems(false, [](const Problem& problem, const Plan& plan, const brute_force::Best& best) {
        EXPECT_EQ(rank_of(problem, plan), std::tuple(best.missing, best.cost, best.patterns));
        EXPECT_FALSE(plan.summary.optimal);
    });
}

}  // namespace
}  // namespace cutplan

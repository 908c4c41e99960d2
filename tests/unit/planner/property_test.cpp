#include <gtest/gtest.h>

#include "core/model/check.hpp"
#include "tests/unit/planner/problems.hpp"

namespace cutplan {
namespace {

constexpr double small_effort = 0.03;

template <typename Check>
void for_random_problems(std::uint64_t count, const ProblemShape& shape, const Check& check) {
    for (std::uint64_t seed = 0; seed < count; ++seed) {
        SCOPED_TRACE(seed);
        solver::Random random{seed + 1000 * count};
        check(random_problem(shape, random));
    }
}

void expect_sound(const Problem& problem, const Plan& plan) {
    EXPECT_EQ(check_plan(problem, plan), std::nullopt);
    EXPECT_LE(plan.summary.cost_bound, plan.summary.stock_cost);
    for (const Unplanned& unplanned : plan.unplanned) {
        EXPECT_FALSE(unplanned.message.empty());
    }
}

/// Takes away the limits that can keep a piece that fits from being cut.
Problem always_possible(Problem problem) {
    problem.stock.back().quantity.reset();
    problem.machine.max_waste.reset();
    problem.machine.min_repeat = 1;
    std::erase_if(problem.lines,
                  [&](const Line& line) { return !problem.machine.fits(problem.stock.back().length, line.length, 1); });
    return problem;
}

/// Multiplies every length by `factor` nanometres to the millimetre.
Problem rescaled(Problem problem, std::int64_t factor) {
    const auto rescale = [&](Length& length) { length = Length::from_nm(length.nm() / 1'000'000 * factor); };
    Machine& machine = problem.machine;
    for (Length* length : {&machine.kerf, &machine.trim_start, &machine.trim_end}) {
        rescale(*length);
    }
    for (std::optional<Length>* length : {&machine.max_waste, &machine.min_remnant}) {
        if (*length) {
            rescale(**length);
        }
    }
    for (Stock& stock : problem.stock) {
        rescale(stock.length);
    }
    for (Line& line : problem.lines) {
        rescale(line.length);
    }
    return problem;
}

TEST(PlannerProperty, EveryPlanIsSoundUnderEveryLimit) {
    for_random_problems(150, {25, 60, 6000, 200}, [](const Problem& problem) {
        expect_sound(problem, plan_with(problem, {.effort = small_effort}));
    });
}

TEST(PlannerProperty, EveryPlanIsSoundForABillionPiecesALine) {
    for_random_problems(40, {10, 1'000'000'000, 12'000, 1}, [](const Problem& problem) {
        expect_sound(problem, plan_with(problem, {.effort = small_effort}));
    });
}

TEST(PlannerProperty, WhatCanBeCutIsCutEvenIfTheSearchIsStoppedBeforeItBegins) {
    const std::atomic<bool> stop{true};
    for_random_problems(100, {40, 60, 6000, 200}, [&](const Problem& given) {
        const Problem problem = always_possible(given);
        const Plan plan = plan_with(problem, {.stop = &stop});
        expect_sound(problem, plan);
        EXPECT_TRUE(plan.unplanned.empty());
    });
}

TEST(PlannerProperty, AStartIsNeverMadeWorse) {
    for_random_problems(60, {20, 40, 6000, 200}, [](Problem problem) {
        const Plan first = plan_with(problem, {.effort = small_effort});
        problem.start = as_start(first);
        EXPECT_LE(rank_of(problem, plan_with(problem, {.effort = small_effort / 100, .seed = 2})),
                  rank_of(problem, first));
    });
}

TEST(PlannerProperty, ThePlanIsTheSameWithAnyNumberOfThreads) {
    for_random_problems(20, {25, 60, 6000, 200}, [](const Problem& problem) {
        const Plan alone = plan_with(problem, {.effort = small_effort});
        for (const unsigned threads : {1U, 2U, 5U}) {
            EXPECT_EQ(plan_with(problem, {.effort = small_effort, .threads = threads}), alone);
        }
    });
}

TEST(PlannerProperty, TheUnitDoesNotMatter) {
    for_random_problems(25, {15, 40, 6000, 200}, [](const Problem& problem) {
        const Summary summary = plan_with(problem, {.effort = small_effort}).summary;
        for (const std::int64_t nanometres : {10'000, 396'875}) {
            EXPECT_EQ(plan_with(rescaled(problem, nanometres), {.effort = small_effort}).summary, summary);
        }
    });
}

// Taking a few nanometres off each piece changes no fit, but leaves the lengths without a common divisor.
TEST(PlannerProperty, AResolutionOfOneNanometreGivesTheSameCost) {
    for_random_problems(30, {12, 40, 12'000, 500}, [](const Problem& given) {
        Problem problem = always_possible(given);
        problem.machine.max_open_stacks.reset();
        problem.machine.setup_cost = {};
        const Summary coarse = plan_with(problem, {.effort = 10 * small_effort}).summary;
        for (Line& line : problem.lines) {
            line.length -= Length::from_nm(line.length.nm() / 1'000'000 % 97);
        }
        EXPECT_EQ(plan_with(problem, {.effort = 10 * small_effort}).summary.stock_cost, coarse.stock_cost);
    });
}

TEST(PlannerProperty, EachNextPlanOfTheFrontHasFewerPatternsAndCostsMore) {
    for_random_problems(20, {15, 40, 6000, 200}, [](const Problem& problem) {
        const std::vector<Plan> front = plan_front(problem, {.effort = small_effort}, make_lp_solve);
        ASSERT_FALSE(front.empty());
        for (std::size_t place = 0; place < front.size(); ++place) {
            expect_sound(problem, front[place]);
            EXPECT_TRUE(place == 0 || (front[place].summary.patterns < front[place - 1].summary.patterns &&
                                       front[place].summary.stock_cost > front[place - 1].summary.stock_cost));
        }
    });
}

}  // namespace
}  // namespace cutplan

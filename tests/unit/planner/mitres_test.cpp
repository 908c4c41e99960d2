#include <gtest/gtest.h>

#include "core/model/check.hpp"
#include "core/model/shape.hpp"
#include "tests/unit/planner/problems.hpp"
#include "tests/unit/stock/reference/brute_force.hpp"

namespace cutplan {
namespace {

Ends degrees(int start, int end) {
    return {Angle::from_degrees(start), Angle::from_degrees(end)};
}

Ends random_ends(solver::Random& random) {
    constexpr std::array angles{0, 0, 45, 45, -45, 30, -30, 60};
    return degrees(angles.at(random.below(angles.size())), angles.at(random.below(angles.size())));
}

Problem with_random_ends(Problem problem, Length depth, solver::Random& random) {
    problem.profile = {depth, static_cast<Turn>(random.below(5))};
    for (Line& line : problem.lines) {
        line.ends = random_ends(random);
        line.profile.turn = random.chance(0.2) ? std::optional{static_cast<Turn>(random.below(5))} : std::nullopt;
    }
    return problem;
}

struct ShapedPieces {
    Length length;
    Shape shape;
    Count count;
};

/// Whether some order and turn of the pieces passes the test, by trying them all.
template <typename Test>
bool any_row(std::vector<ShapedPieces>& left, std::vector<Cut>& row, const Test& test) {
    bool is_whole = true;
    for (ShapedPieces& pieces : left) {
        for (const Ends& way : pieces.count > 0 ? ways_to_lie(pieces.shape) : std::vector<Ends>{}) {
            is_whole = false;
            --pieces.count;
            row.push_back({pieces.length, 1, {}, way, pieces.shape.depth});
            const bool passes = any_row(left, row, test);
            row.pop_back();
            ++pieces.count;
            if (passes) {
                return true;
            }
        }
    }
    return is_whole && test(row);
}

TEST(Mitres, FitOneStockThatIsAsShortAsTheBestOfAllOrdersAndTurns) {
    solver::Random random{1};
    for (int round = 0; round < 150; ++round) {
        Problem problem = plain_problem(mm(6000), {});
        problem.machine.kerf = mm(3);
        for (Count left = random.between(2, round % 10 == 0 ? 5 : 4); left > 0; left -= problem.lines.back().quantity) {
            problem.lines.push_back({std::to_string(left), mm(random.between(500, 900)),
                                     random.between<Count>(1, std::min<Count>(left, 2))});
        }
        problem = with_random_ends(std::move(problem), mm(100), random);
        std::vector<ShapedPieces> pieces;
        for (const Shape& shape : shapes_of(problem)) {
            pieces.push_back({problem.lines[pieces.size()].length, shape, problem.lines[pieces.size()].quantity});
        }
        Length& stock = problem.stock.front().length;
        std::vector<Cut> row;
        any_row(pieces, row, [&](const std::vector<Cut>& cuts) {
            const Length last_blade = blade(problem.machine.kerf, cuts.back().ends.end);
            stock =
                std::min(stock, mm(6000) - rest_after(cuts, mm(6000), problem.machine).value_or(Length{}) - last_blade);
            return false;
        });
        EXPECT_EQ(plan_with(problem).summary.stock_used, 1) << "round " << round;
        stock -= Length::from_nm(1);
        EXPECT_EQ(plan_with(problem).summary.cost_bound, Cost::whole(2)) << "round " << round;
    }
}

brute_force::Case slanted_case(const Problem& problem) {
    brute_force::Case tiny{.min_repeat = problem.machine.min_repeat};
    for (const Line& line : problem.lines) {
        tiny.lengths.push_back({1, line.quantity, problem.most_for(line), std::min<Count>(problem.most_for(line), 3)});
    }
    for (const Stock& stock : problem.stock) {
        tiny.stock.push_back({stock.cost.approximate(), stock.quantity.value_or(unlimited)});
    }
    tiny.can_cut = [&problem, shapes = shapes_of(problem)](std::size_t stock, const std::vector<Count>& counts) {
        std::vector<ShapedPieces> pieces;
        Count all = 0;
        for (std::size_t place = 0; place < counts.size(); ++place) {
            pieces.push_back({problem.lines[place].length, shapes[place], counts[place]});
            all += counts[place];
        }
        std::vector<Cut> row;
        return all <= problem.machine.max_pieces && any_row(pieces, row, [&](const std::vector<Cut>& cuts) {
                   const auto rest = rest_after(cuts, problem.stock[stock].length, problem.machine);
                   return rest && *rest <= problem.machine.max_waste.value_or(*rest);
               });
    };
    return tiny;
}

TEST(Mitres, MatchBruteForceInCostAndPatternsWithAnHonestBound) {
    for (std::uint64_t seed = 0, checked = 0; checked < 80; ++seed) {
        SCOPED_TRACE(seed);
        solver::Random random{seed};
        Problem problem = plain_problem(mm(1000), {});
        for (int line = 0; line < 3; ++line) {
            problem.lines.push_back(
                {std::to_string(line), mm(330 + 90 * line + random.below(90)), 1 + random.below(5)});
        }
        problem = with_random_ends(std::move(problem), mm(80), random);
        problem.machine = {.kerf = mm(3),
                           .max_pieces = 3,
                           .max_waste = random.chance(0.3) ? std::optional{mm(random.below(500))} : std::nullopt,
                           .min_repeat = random.chance(0.2) ? 2 : 1};
        if (const brute_force::Best best = brute_force::solve(slanted_case(problem)); best.missing == 0) {
            const Plan plan = plan_with(problem);
            EXPECT_EQ(rank_of(problem, plan), std::tuple(0.0, best.cost, best.patterns));
            EXPECT_TRUE(plan.summary.optimal);
            ++checked;
        }
    }
}

TEST(Mitres, NestOnlyWhereTheProfileMayBeTurned) {
    Problem problem = plain_problem(mm(2810), {{mm(1000), 30}});
    problem.lines.front().ends = degrees(45, 45);
    problem.machine.kerf = mm(3);
    problem.profile.depth = mm(100);
    EXPECT_EQ(plan_with(problem).summary.stock_used, 15);

    problem.profile.turn = Turn::roll;
    const Plan plan = plan_with(problem);
    EXPECT_EQ(plan.summary.stock_used, 10);
    EXPECT_TRUE(plan.summary.optimal);
    std::vector<Turn> turns;
    for (const Cut& cut : plan.patterns.at(0).cuts) {
        turns.push_back(cut.lines.at(0).turned);
    }
    EXPECT_EQ(turns, (std::vector{Turn::none, Turn::roll, Turn::none}));

    const Summary paper = plan_with(problem, {.method = Method::prpgd}).summary;
    EXPECT_EQ(paper.stock_used, 15);
    EXPECT_LE(paper.cost_bound, plan.summary.stock_cost);
}

TEST(Mitres, TooSteepALineIsBlockedAndTheOthersAreCut) {
    Problem problem = plain_problem(mm(6000), {{mm(1000), 3}, {mm(900), 3}});
    problem.lines.front().ends = degrees(-60, 0);
    problem.machine.max_angle = Angle::from_degrees(45);
    const Plan plan = plan_with(problem);
    EXPECT_EQ(plan.summary.stock_used, 1);
    ASSERT_EQ(plan.unplanned.size(), 1U);
    EXPECT_EQ(plan.unplanned[0].reason, Reason::machine_limits);
    EXPECT_TRUE(plan.unplanned[0].message.ends_with("it can be cut with max_angle 60"));
}

TEST(Mitres, EveryPlanIsSoundUnderEveryLimitAndWithAnyNumberOfThreads) {
    for (std::uint64_t seed = 0; seed < 120; ++seed) {
        SCOPED_TRACE(seed);
        solver::Random random{seed};
        Problem problem = random_problem({20, 40, 6000, seed % 3 == 0 ? 20 : 300}, random);
        problem = with_random_ends(std::move(problem), mm(random.below(200)), random);
        for (Line& line : problem.lines) {
            line.length = seed % 4 == 1 ? mm(line.length.nm() / 500'000'000 * 500 + 400) : line.length;
        }
        problem.machine.max_cuts = random.chance(0.2) ? std::optional<Count>{4} : std::nullopt;
        problem.machine.remnant_value = {random.chance(0.3) ? 800'000 : 0};
        const Plan plan = plan_with(problem, {.effort = 0.02, .counted_first = true});
        EXPECT_EQ(check_plan(problem, plan), std::nullopt);
        EXPECT_EQ(check_plan(problem, plan_at_once(problem)), std::nullopt);
        EXPECT_TRUE(seed % 8 != 0 || plan == plan_with(problem, {.effort = 0.02, .threads = 2, .counted_first = true}));
    }
}

TEST(Mitres, AllIsCutEvenIfTheSearchIsStoppedBeforeItBegins) {
    const std::atomic<bool> stop{true};
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        solver::Random random{seed};
        Problem problem = plain_problem(mm(6000), {});
        for (int line = 0; line < 30; ++line) {
            problem.lines.push_back({std::to_string(line), mm(200) * random.between(1, 30), 1 + random.below(20)});
        }
        problem = with_random_ends(std::move(problem), mm(110), random);
        problem.machine.max_open_stacks = random.chance(0.3) ? std::optional<Count>{3} : std::nullopt;
        EXPECT_TRUE(plan_with(problem, {.stop = &stop}).unplanned.empty()) << seed;
    }
}

}  // namespace
}  // namespace cutplan

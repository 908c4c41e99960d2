#include <gtest/gtest.h>

#include "tests/unit/planner/problems.hpp"

namespace cutplan {
namespace {

Count proven_stock(const Problem& problem) {
    const Plan plan = plan_with(problem);
    EXPECT_TRUE(plan.unplanned.empty());
    EXPECT_TRUE(plan.summary.optimal);
    return plan.summary.stock_used;
}

TEST(ExactFit, APieceAsLongAsTheStockNeedsNoKerf) {
    Problem problem = plain_problem(mm(1000), {{mm(1000), 4}});
    problem.machine.kerf = mm(10);
    EXPECT_EQ(proven_stock(problem), 4);
}

TEST(ExactFit, ThereIsNoKerfAfterTheLastPiece) {
    Problem problem = plain_problem(mm(1010), {{mm(500), 4}});
    problem.machine.kerf = mm(10);
    EXPECT_EQ(proven_stock(problem), 2);
    problem.stock.front().length -= Length::from_nm(1);
    EXPECT_EQ(proven_stock(problem), 4);
}

TEST(ExactFit, ALastCutThinnerThanTheBladeLeavesNoRest) {
    Problem problem = plain_problem(mm(100), {{mm(95), 2}});
    problem.machine.kerf = mm(10);
    problem.machine.max_waste = Length{};
    EXPECT_EQ(proven_stock(problem), 2);
    EXPECT_EQ(plan_with(problem).patterns.at(0).rest, Length{});
}

TEST(ExactFit, ThreePiecesOfATenthOfAMetreFillThreeTenths) {
    Problem problem = plain_problem(mm(300), {{mm(100), 3}});
    problem.unit = Unit::m;
    EXPECT_EQ(proven_stock(problem), 1);
}

TEST(ExactFit, APieceMayFillAllThatTheTrimsLeaveButNoMore) {
    Problem problem = plain_problem(mm(2400), {{mm(2390), 1}});
    problem.machine = {.kerf = mm(3), .trim_start = mm(6), .trim_end = mm(4)};
    EXPECT_EQ(proven_stock(problem), 1);
    problem.lines.front().length += Length::from_nm(1);
    EXPECT_EQ(plan_with(problem).unplanned.at(0).reason, Reason::too_long);
}

TEST(ExactFit, InchesAndMillimetresFillAStockToTheNanometre) {
    const Length sixty_fourth = Length::from_nm(396'875);
    const Length imperial = sixty_fourth * 3031;
    Problem problem = plain_problem(imperial * 2 + mm(1250), {{imperial, 20}, {mm(1250), 10}});
    EXPECT_EQ(proven_stock(problem), 10);
    problem.stock.front().length -= Length::from_nm(1);
    // Now three of the one or two of the other are the best that fits.
    EXPECT_EQ(proven_stock(problem), 7 + 5);
}

}  // namespace
}  // namespace cutplan

#include "core/model/check.hpp"

#include <gtest/gtest.h>

#include <functional>

namespace cutplan {
namespace {

Length mm(std::int64_t millimetres) {
    return Length::from_mm(millimetres);
}

struct Checked {
    Problem problem{.stock = {{"bar", mm(1000), 5, Cost::whole(7)}},
                    .machine = {.kerf = mm(5)},
                    .lines = {{"a", mm(400), 4}, {"b", mm(150), 2}}};
    Plan plan{
        .patterns = {{"bar",
                      mm(1000),
                      2,
                      mm(35),
                      {{mm(400), 2, {{.line = "a", .quantity = 4}}}, {mm(150), 1, {{.line = "b", .quantity = 2}}}}}},
        .summary = {2, Cost::whole(14), Cost::whole(14), true, 1, 5, 2}};
};

std::string flaw_after(const std::function<void(Checked&)>& change) {
    Checked checked;
    change(checked);
    return check_plan(checked.problem, checked.plan).value_or("sound");
}

TEST(CheckPlan, PassesASoundPlan) {
    EXPECT_EQ(flaw_after([](Checked&) {}), "sound");
}

TEST(CheckPlan, FindsAPatternThatCannotBeCut) {
    EXPECT_EQ(flaw_after([](Checked& c) { c.problem.machine.trim_end = mm(41); }), "pattern 1: does not fit its stock");
    EXPECT_EQ(flaw_after([](Checked& c) { c.problem.machine.trim_end = mm(40); }), "pattern 1: wrong rest");
    EXPECT_EQ(flaw_after([](Checked& c) { c.problem.stock[0].quantity = 1; }),
              "pattern 1: uses more stock than there is");
    EXPECT_EQ(flaw_after([](Checked& c) { c.plan.patterns[0].stock = "rod"; }), "pattern 1: unknown stock");
    EXPECT_EQ(flaw_after([](Checked& c) { c.plan.patterns.push_back(c.plan.patterns[0]); }), "pattern 2: stands twice");
}

TEST(CheckPlan, FindsEachBrokenMachineLimit) {
    EXPECT_EQ(flaw_after([](Checked& c) { c.problem.machine.max_pieces = 2; }),
              "pattern 1: more pieces than max_pieces");
    EXPECT_EQ(flaw_after([](Checked& c) { c.problem.machine.max_distinct = 1; }),
              "pattern 1: more lengths than max_distinct");
    EXPECT_EQ(flaw_after([](Checked& c) { c.problem.machine.max_waste = mm(34); }), "pattern 1: rest above max_waste");
    EXPECT_EQ(flaw_after([](Checked& c) { c.problem.machine.min_repeat = 3; }), "pattern 1: runs less than min_repeat");
    EXPECT_EQ(flaw_after([](Checked& c) { c.problem.machine.max_open_stacks = 1; }),
              "summary: more open stacks than max_open_stacks");
}

TEST(CheckPlan, FindsALostOrInventedPiece) {
    EXPECT_EQ(flaw_after([](Checked& c) { c.problem.lines[0].quantity = 5; }),
              "line a: missing pieces are misreported");
    EXPECT_EQ(flaw_after([](Checked& c) { c.problem.lines[0].quantity = 3; }), "line a: more pieces than allowed");
    EXPECT_EQ(flaw_after([](Checked& c) { c.plan.patterns[0].cuts[0].lines[0].quantity = 3; }),
              "pattern 1: shares do not add up to the pieces cut");
    EXPECT_EQ(flaw_after([](Checked& c) { c.plan.patterns[0].cuts[0].lines[0].line = "b"; }),
              "pattern 1: a line gets pieces of another length");
}

TEST(CheckPlan, FindsAFalseSummary) {
    EXPECT_EQ(flaw_after([](Checked& c) { c.plan.summary.stock_cost = Cost::whole(13); }), "summary: wrong stock_cost");
    EXPECT_EQ(flaw_after([](Checked& c) { c.plan.summary.cost_bound = Cost::whole(7); }),
              "summary: optimal without proof");
}

}  // namespace
}  // namespace cutplan

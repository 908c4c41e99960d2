#include <gtest/gtest.h>

#include <map>
#include <regex>

#include "tests/unit/planner/problems.hpp"

namespace cutplan {
namespace {

std::map<std::string, Count> stock_by_id(const Plan& plan) {
    std::map<std::string, Count> used;
    for (const Pattern& pattern : plan.patterns) {
        used[pattern.stock] += pattern.repeat;
    }
    return used;
}

double net_cost(const Problem& problem, const Plan& plan) {
    double cost = std::get<1>(rank_of(problem, plan));
    for (const Pattern& pattern : plan.patterns) {
        const Stock& stock = *std::ranges::find(problem.stock, pattern.stock, &Stock::id);
        const double kept = problem.machine.is_remnant(pattern.rest) ? static_cast<double>(pattern.rest.nm()) : 0;
        cost -= problem.machine.remnant_value.approximate() * stock.cost.approximate() * kept /
                static_cast<double>(stock.length.nm()) * static_cast<double>(pattern.repeat);
    }
    return cost;
}

TEST(RemnantValue, TurnsTwoAndTwoIntoThreeAndOne) {
    Problem problem = plain_problem(mm(6000), {{mm(1680), 4}});
    problem.machine.min_remnant = mm(3000);
    EXPECT_EQ(plan_with(problem).summary.waste_percent, 44);
    problem.machine.remnant_value = {800'000};
    const Summary summary = plan_with(problem).summary;
    EXPECT_EQ(summary.waste_percent, 8);
    EXPECT_EQ(summary.patterns, 2);
    EXPECT_EQ(summary.stock_cost, Cost::whole(2));
    EXPECT_TRUE(summary.optimal);
}

TEST(RemnantValue, PaysForLongerStockOnlyIfTheRestIsWorthIt) {
    Problem problem = plain_problem(mm(6000), {{mm(2000), 1}});
    problem.stock = {{"long", mm(6000), {}, Cost::whole(60)}, {"short", mm(3000), {}, Cost::whole(30)}};
    problem.machine.min_remnant = mm(3000);
    problem.machine.remnant_value = {700'000};
    EXPECT_EQ(plan_with(problem).patterns.front().stock, "short");
    problem.machine.remnant_value = {800'000};
    const Plan plan = plan_with(problem);
    EXPECT_EQ(plan.patterns.front().stock, "long");
    EXPECT_EQ(plan.summary.cost_bound, Cost::whole(30));
}

TEST(RemnantValue, NeverMakesAStartDearerAndOftenCheaper) {
    int cheaper = 0;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        solver::Random random{seed};
        Problem problem = random_problem({12, 20, 6000, 300}, random);
        problem.machine.min_remnant = mm(1500);
        const Plan plain = plan_with(problem, {.effort = 0.05});
        problem.start = as_start(plain);
        problem.machine.remnant_value = {800'000};
        const Plan plan = plan_with(problem, {.effort = 0.05});
        EXPECT_LE(std::pair(missing_length(problem, plan), net_cost(problem, plan)),
                  std::pair(missing_length(problem, plain), net_cost(problem, plain) + 1e-3))
            << seed;
        cheaper += net_cost(problem, plan) < net_cost(problem, plain) - 1e-3 ? 1 : 0;
    }
    EXPECT_GE(cheaper, 15);
}

TEST(CountedStock, GoesFirstAtEqualCostAndForMorePatternsOnlyIfAsked) {
    Problem problem = plain_problem(mm(6000), {{mm(2900), 10}});
    problem.stock = {{"standard", mm(6000), {}, Cost::whole(6)}, {"heat", mm(6000), 5, Cost::whole(6)}};
    using Used = std::map<std::string, Count>;
    EXPECT_EQ(stock_by_id(plan_with(problem)), (Used{{"heat", 5}}));

    problem.stock.back().quantity = 2;
    problem.stock.push_back({"half", mm(3000), 3, Cost::whole(3)});
    problem.stock.push_back({"dear", mm(6000), 9, Cost::whole(7)});
    EXPECT_EQ(stock_by_id(plan_with(problem)), (Used{{"standard", 5}}));
    EXPECT_EQ(stock_by_id(plan_with(problem, {.counted_first = true})),
              (Used{{"standard", 2}, {"heat", 2}, {"half", 2}}));
}

TEST(CountedStock, NeverRaisesTheCost) {
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        solver::Random random{seed};
        Problem problem = random_problem({12, 20, 6000, 300}, random);
        problem.stock.push_back(problem.stock.back());
        problem.stock.back().id = "counted";
        problem.stock.back().quantity = random.between<Count>(1, 12);
        EXPECT_LE(net_cost(problem, plan_with(problem, {.effort = 0.02, .counted_first = true})),
                  net_cost(problem, plan_with(problem, {.effort = 0.02})))
            << seed;
    }
}

TEST(UnderDelivery, BringsEveryLineToItsLeastBeforeAnyGetsMore) {
    Problem problem = plain_problem(mm(6000), {{mm(3000), 20}, {mm(2500), 20}});
    problem.shortfall = {100'000};
    EXPECT_TRUE(plan_with(problem).under_delivered.empty());

    problem.stock.front().quantity = 18;
    const Plan plan = plan_with(problem);
    EXPECT_TRUE(plan.unplanned.empty());
    ASSERT_EQ(plan.under_delivered.size(), 2U);
    EXPECT_EQ(plan.under_delivered[0].quantity, 2);
    EXPECT_EQ(plan.under_delivered[1].quantity, 2);
    EXPECT_FALSE(plan.summary.optimal);
}

TEST(UnderDelivery, FreesALineThatTheLimitsWouldBlock) {
    Problem problem = plain_problem(mm(3000), {{mm(1000), 31}});
    problem.machine.max_waste = mm(100);
    EXPECT_EQ(plan_with(problem).unplanned.size(), 1U);
    problem.lines.front().min_quantity = 30;
    const Plan plan = plan_with(problem);
    EXPECT_TRUE(plan.unplanned.empty());
    EXPECT_EQ(plan.under_delivered.at(0).quantity, 1);
}

TEST(BlockedLine, NamesEachLimitAndTheValueThatFreesIt) {
    Problem problem = plain_problem(mm(3000), {{mm(1000), 31}});
    problem.machine.max_waste = mm(100);
    EXPECT_EQ(plan_with(problem).unplanned.at(0).message,
              "no pattern for the remaining pieces of 1,000 mm was found within max_waste 100 mm; they can be cut with "
              "max_waste 2,000 mm, or a surplus of 2 (7%); a shortfall of 4% would do without them");
}

/// Applies the first remedy of a message.
Problem eased(Problem problem, const std::string& message) {
    std::string remedy = message.substr(message.find("cut with "));
    remedy = remedy.substr(0, std::min(remedy.find(", or"), remedy.find(';')));
    std::erase(remedy, ',');
    const auto value = [&](const std::string& name) {
        std::smatch match;
        return std::regex_search(remedy, match, std::regex{name + " (\\d+)"}) ? std::stoll(match[1]) : 0;
    };
    Machine& machine = problem.machine;
    machine.max_waste = std::max(*machine.max_waste, mm(value("max_waste")));
    machine.max_pieces = std::max<Count>(*machine.max_pieces, value("max_pieces"));
    machine.min_repeat = value("min_repeat") > 0 ? value("min_repeat") : machine.min_repeat;
    problem.lines.front().max_quantity = problem.lines.front().quantity + value("surplus of");
    return problem;
}

TEST(BlockedLine, IsCutOnceItsRemedyIsApplied) {
    int blocked = 0;
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        solver::Random random{seed};
        Problem problem = plain_problem(mm(3000), {{mm(random.between(200, 1600)), random.between<Count>(1, 40)}});
        problem.machine = {.kerf = mm(3),
                           .max_pieces = random.between<Count>(2, 12),
                           .max_waste = mm(random.below(900)),
                           .min_repeat = random.between<Count>(1, 5)};
        for (const Unplanned& missing : plan_with(problem).unplanned) {
            ++blocked;
            EXPECT_TRUE(plan_with(eased(problem, missing.message)).unplanned.empty()) << missing.message;
        }
    }
    EXPECT_GT(blocked, 50);
}

}  // namespace
}  // namespace cutplan

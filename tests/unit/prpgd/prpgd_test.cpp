#include "core/solver/prpgd/prpgd.hpp"

#include <gtest/gtest.h>

#include <set>

#include "core/solver/base/random.hpp"
#include "core/solver/base/solution.hpp"
#include "core/solver/pattern/rules.hpp"
#include "core/solver/prpgd/bounded_knapsack.hpp"
#include "core/solver/prpgd/kombi.hpp"

namespace cutplan::solver::paper {
namespace {

constexpr Work ample = 1'000'000'000;

Instance instance_of(Size capacity, const std::vector<std::pair<Size, Count>>& demands) {
    Instance instance{.bins = {Bin{.capacity = capacity, .price = 1}}};
    for (const auto& [size, demand] : demands) {
        instance.items.push_back({size, demand, demand});
    }
    return instance;
}

Instance random_instance(Random& random, std::size_t items, Size capacity, Size longest, Count most_demand) {
    std::set<Size, std::greater<>> sizes;
    while (sizes.size() < items) {
        sizes.insert(random.between<Size>(1, longest));
    }
    Instance instance = instance_of(capacity, {});
    for (const Size size : sizes) {
        const auto demand = random.between<Count>(1, most_demand);
        instance.items.push_back({size, demand, demand});
    }
    return instance;
}

std::vector<Offer> offers_of(const Instance& instance) {
    std::vector<Offer> offers;
    for (const Item& item : instance.items) {
        offers.push_back({static_cast<int>(offers.size()), item.size, item.demand, item.demand});
    }
    return offers;
}

Size worth_of_piece(const Instance& instance, std::size_t item) {
    const Size size = instance.items[item].size;
    return 2 * size > instance.bins[0].capacity ? size * size.units() : size;
}

Size best_worth_by_brute_force(const Instance& instance, std::size_t item, Size room) {
    Size best = 0;
    for (Count count = 0; item < instance.items.size() && count <= instance.items[item].demand; ++count) {
        if (const Size left = room - count * instance.items[item].size; left >= 0) {
            best = std::max(
                best, count * worth_of_piece(instance, item) + best_worth_by_brute_force(instance, item + 1, left));
        }
    }
    return best;
}

void expect_exactly_the_demand(const Instance& instance, const Solution& solution) {
    EXPECT_TRUE(is_valid(instance, solution));
    EXPECT_EQ(score_of(instance, solution).missing, 0);
    for (const Run& run : solution) {
        EXPECT_TRUE(std::is_sorted(run.layout.begin(), run.layout.end()));
    }
}

Solution combined(const Instance& instance, const Solution& start) {
    Budget budget{ample};
    Solution solution = combine_runs(instance, start, budget);
    expect_exactly_the_demand(instance, solution);
    EXPECT_EQ(stock_count(solution), stock_count(start));
    return solution;
}

TEST(PrpgdKnapsack, MatchesBruteForceByTableAndByBranchAndBound) {
    Random random{1};
    for (int round = 0; round < 400; ++round) {
        const Size capacity = round % 2 == 0 ? 300 : 1'000'000'007;
        const Instance instance = random_instance(random, 6, capacity, capacity / random.between(1, 4), 3);
        Budget budget{ample};
        const Layout layout = best_layout(offers_of(instance), capacity, ample, budget);

        ASSERT_TRUE(is_valid(instance, {{0, layout, 1}}));
        Size worth = 0;
        for (const Entry& entry : layout) {
            worth += entry.count * worth_of_piece(instance, entry.item);
        }
        ASSERT_EQ(worth, best_worth_by_brute_force(instance, 0, capacity)) << "round " << round;
    }
}

TEST(PrpgdKnapsack, APieceLongerThanHalfBeatsAPerfectFill) {
    Budget budget{ample};
    EXPECT_EQ(best_layout(offers_of(instance_of(100, {{51, 1}, {50, 2}})), 100, ample, budget), (Layout{{0, 1}}));
}

TEST(PrpgdKnapsack, ATieGoesToTheItemNearestToBeingFinished) {
    Budget budget{ample};
    EXPECT_EQ(best_layout(offers_of(instance_of(100, {{50, 9}, {25, 4}})), 100, ample, budget), (Layout{{1, 4}}));
}

TEST(Kombi, TwoRunsBecomeOneWhenTheirStockDividesEveryQuantity) {
    const Instance instance = instance_of(100, {{50, 6}, {40, 6}});
    EXPECT_EQ(combined(instance, {{0, {{0, 2}}, 3}, {0, {{1, 2}}, 3}}), (Solution{{0, {{0, 1}, {1, 1}}, 6}}));
}

TEST(Kombi, ThreeRunsBecomeTwoThoughNoPairCombines) {
    const Instance instance = instance_of(100, {{50, 5}, {45, 7}});
    EXPECT_EQ(combined(instance, {{0, {{0, 2}}, 1}, {0, {{1, 2}}, 2}, {0, {{0, 1}, {1, 1}}, 3}}).size(), 2);
}

TEST(Kombi, FourRunsBecomeThreeThoughNoThreeCombine) {
    const Instance instance = instance_of(100, {{45, 6}, {35, 6}, {30, 20}, {20, 13}});
    const Solution four{{0, {{2, 3}}, 4}, {0, {{0, 1}, {3, 2}}, 6}, {0, {{1, 2}, {3, 1}}, 1}, {0, {{1, 1}, {2, 2}}, 4}};
    EXPECT_EQ(combined(instance, four).size(), 3);
}

TEST(Prpgd, OnHighDemandsPrpgd2GroupsAndSavesStockWherePrpgd1DoesNot) {
    Random random{4};
    Count stock_grouped = 0;
    Count stock_ungrouped = 0;
    for (int round = 0; round < 30; ++round) {
        Instance instance = random_instance(random, 20, 1000, 450, 40);
        for (Item& item : instance.items) {
            item.most = item.demand += 60;
        }
        Budget budget{ample};
        const Solution grouped = prpgd_construction(instance, Method::prpgd2, 0, budget);
        stock_grouped += stock_count(grouped);
        stock_ungrouped += stock_count(prpgd_construction(instance, Method::prpgd1, 0, budget));
    }
    EXPECT_LT(stock_grouped, stock_ungrouped);
}

TEST(Prpgd, CutsExactlyTheDemandAndReductionKeepsTheStock) {
    Random random{2};
    for (int round = 0; round < 150; ++round) {
        const Instance instance =
            random_instance(random, random.between(1, 14), 1000, random.between(20, 1000), random.between(1, 200));
        const auto method = std::array{Method::prpgd, Method::prpgd1, Method::prpgd2}[round % 3];
        const double lp_stock = random.fraction() * 1000;
        Budget budget{ample};
        const Solution built = prpgd_construction(instance, method, lp_stock, budget);
        const Solution reduced = prpgd(instance, method, lp_stock, budget);

        expect_exactly_the_demand(instance, built);
        expect_exactly_the_demand(instance, reduced);
        EXPECT_LE(stock_count(reduced), stock_count(built));
        EXPECT_LE(reduced.size(), built.size());
    }
}

TEST(Prpgd, StaysCompleteAndWithinItsBudgetAtAnySize) {
    Random random{3};
    constexpr Size capacity{10'000'000'000};
    for (const Work work : {Work{0}, Work{50'000}, Work{50'000'000}}) {
        for (const std::size_t items : {3, 40, 5000}) {
            for (const Size longest : {Size{10'000}, capacity / 20, capacity}) {
                const Instance instance = random_instance(random, items, capacity, longest, 1'000'000'000);
                Budget budget{work};
                expect_exactly_the_demand(instance, prpgd(instance, Method::prpgd, 0, budget));
                EXPECT_LE(budget.spent(), work + 2'000'000);
            }
        }
    }
}

TEST(Prpgd, NoDemandNeedsNoRun) {
    Budget budget{ample};
    EXPECT_TRUE(prpgd(instance_of(10, {}), Method::prpgd, 0, budget).empty());
}

}  // namespace
}  // namespace cutplan::solver::paper

#include "core/solver/fewer_patterns/moves/moves.hpp"

#include <gtest/gtest.h>

#include <map>

#include "core/solver/base/solution.hpp"
#include "core/solver/pattern/rules.hpp"
#include "core/solver/sequence/stacks.hpp"

namespace cutplan::solver {
namespace {

/// A solution with no waste and too many runs: each of `pairs` planted patterns is cut as two, with their pieces mixed
/// up. The planted ones would do, at the same stock and with half the runs.
struct Tangle {
    Instance instance{.bins = {{.capacity = 1000, .price = 1}}};
    Solution start{};

    explicit Tangle(int pairs) {
        Random random{5};
        std::vector<std::pair<std::map<Size, Count>, Count>> patterns;
        std::map<Size, Count, std::greater<>> demand;
        for (int pair = 0; pair < pairs; ++pair) {
            const Size first = 101 + 7 * pair;
            const Size second = 248 - 5 * pair;
            const Count repeat = random.between<Count>(2, 9);
            for (const Size size : {first, second}) {
                patterns.push_back({{{size, 2}, {500 - size, 2}}, repeat});
                demand[size] += 2 * repeat;
                demand[500 - size] += 2 * repeat;
            }
        }
        for (const auto& [size, count] : demand) {
            instance.items.push_back({size, count, count});
        }
        for (const auto& [pieces, repeat] : patterns) {
            Run& run = start.emplace_back(Run{.repeat = repeat});
            for (const auto& [size, count] : pieces) {
                add_pieces(run.layout, static_cast<int>(std::distance(demand.begin(), demand.find(size))), count);
            }
        }
    }
};

/// Tries the move again and again, checks every solution on the way, and gives the best score.
Score best_after(const Move& move, const Instance& instance, const Solution& start, int tries, Work work_for_each) {
    const Valuation valuation{instance, {}, {}};
    Workbench bench{{instance, valuation}, start, 1, std::size_t{1} << 20U};
    for (; tries > 0; --tries) {
        const Price before = bench.plan().score().price;
        Budget budget{work_for_each};
        move.try_once(bench, Leeway::surplus_and_scrap, budget);
        const Solution& runs = limits_stacks(instance) ? bench.sequence() : bench.plan().runs();
        EXPECT_GT(budget.spent(), 0);
        EXPECT_TRUE(is_valid(instance, runs));
        EXPECT_LE(peak_stacks(instance, runs), instance.max_open_stacks);
        EXPECT_EQ(score_of(instance, runs), bench.plan().score());
        EXPECT_LE(bench.plan().score().price, before);
    }
    return score_of(instance, bench.best());
}

void expect_to_untangle(const Move& move, const Tangle& tangle, Count most_runs, int tries, Work work_for_each) {
    const Score score = best_after(move, tangle.instance, tangle.start, tries, work_for_each);
    EXPECT_EQ(score.price, stock_price(tangle.instance, tangle.start));
    EXPECT_LE(score.patterns, most_runs);
}

Tangle with_few_stacks(Tangle tangle) {
    tangle.instance.max_open_stacks = tangle.instance.limits.max_distinct = 4;
    return tangle;
}

TEST(Move, SmallRecutJoinsRuns) {
    expect_to_untangle(small_recut, Tangle{8}, 8, 3000, 1'000'000);
}

TEST(Move, FreshStartBuildsFewerRuns) {
    expect_to_untangle(fresh_start, Tangle{6}, 6, 300, 1'000'000);
}

TEST(Move, RepeatsFirstTakesOneRunOutAtATime) {
    expect_to_untangle(repeats_first, Tangle{3}, 3, 200, 1'000'000);
}

TEST(Move, WholeBeamBuildsFewerRuns) {
    expect_to_untangle(whole_beam, Tangle{8}, 8, 2, 30'000'000);
}

TEST(Move, WholeSequenceBuildsFewerRunsWithinTheStacks) {
    expect_to_untangle(whole_sequence, with_few_stacks(Tangle{8}), 8, 10, 5'000'000);
}

TEST(Move, StretchJoinsRunsWithinTheStacks) {
    expect_to_untangle(stretch, with_few_stacks(Tangle{8}), 8, 40, 2'000'000);
}

TEST(Move, KeepRestTurnsTwoScrapsIntoOneRemnant) {
    const Instance instance{
        .items = {{28, 4, 4}},
        .bins = {{.capacity = 100, .price = 128, .remnant_fill = 50, .whole_credit = 100, .step_credit = 1}}};
    const Score score = best_after(keep_rest, instance, {{0, {{0, 2}}, 2}}, 50, 100'000);
    EXPECT_EQ(score.price, 2 * 128 - 72);
    EXPECT_EQ(score.patterns, 2);
}

TEST(Move, NoneBreaksALimitOnPatterns) {
    for (const Move* move : {&small_recut, &fresh_start, &repeats_first, &whole_beam}) {
        SCOPED_TRACE(move->name);
        Tangle tangle{8};
        tangle.instance.limits = {.max_pieces = 4, .max_distinct = 3};
        tangle.instance.min_repeat = 2;
        tangle.instance.bins.front().min_fill = 990;
        expect_to_untangle(*move, tangle, 16, 20, 1'000'000);
    }
}

}  // namespace
}  // namespace cutplan::solver

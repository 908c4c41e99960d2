#include "core/solver/pattern/pricer.hpp"

#include <gtest/gtest.h>

#include "tests/unit/stock/instances.hpp"

namespace cutplan::solver {
namespace {

double worth_by(const std::vector<double>& worth, const Layout& layout) {
    double sum = 0;
    for (const Entry& entry : layout) {
        sum += worth[entry.item] * static_cast<double>(entry.count);
    }
    return sum;
}

/// Worth close to size makes the knapsack hard, so that the tables come into play.
void expect_best_patterns(const InstanceShape& shape, std::uint64_t seed) {
    SCOPED_TRACE(seed);
    Random random{seed};
    const Instance instance = random_instance(shape, random);
    std::vector<double> worth;
    std::vector<Count> most;
    brute_force::Case tiny = case_of(instance);
    for (std::size_t item = 0; item < instance.items.size(); ++item) {
        const double share = static_cast<double>(instance.items[item].size) / static_cast<double>(shape.capacity);
        worth.push_back(random.chance(0.1) ? -share : share * (1 + 0.01 * random.fraction()));
        most.push_back(tiny.lengths[item].most_in_pattern = instance.items[item].demand);
    }
    const Pricer::Excluded excluded = [](int, const Layout& layout) { return layout.back().item % 4 == 1; };
    std::vector<double> best(instance.bins.size());
    brute_force::for_each_pattern(tiny, [&](std::size_t bin, const std::vector<Count>& pieces) {
        const Layout layout = layout_of(pieces);
        best[bin] = std::max(best[bin], excluded(0, layout) ? 0 : worth_by(worth, layout));
    });

    Pricer pricer{instance};
    pricer.set_items(worth, most);
    for (int bin = 0; bin < std::ssize(best); ++bin) {
        Budget budget{ample_work};
        const Pricer::Result result = pricer.best_patterns(bin, 0, 3, excluded, budget);
        double found = 0;
        for (const Layout& layout : result.layouts) {
            EXPECT_TRUE(can_cut(instance, bin, layout) && !excluded(bin, layout));
            found = std::max(found, worth_by(worth, layout));
        }
        EXPECT_NEAR(found, best[bin], 1e-9);
        EXPECT_GE(result.most_worth, best[bin]);
        EXPECT_LE(result.most_worth, best[bin] + 1e-9);
    }
}

TEST(Pricer, FindsTheBestPatternThatIsNotExcludedAtAnyResolution) {
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        expect_best_patterns({10, 2, Size{seed % 2 == 0 ? 200 : 10'000'000'000}, 20}, seed);
    }
}

TEST(WorthTable, NeverBoundsBelowAPatternHoweverCoarseItsSteps) {
    for (std::uint64_t seed = 0; seed < 300; ++seed) {
        SCOPED_TRACE(seed);
        Random random{seed};
        const Instance instance = random_instance({5, 4, 1000, 12}, random);
        const brute_force::Case tiny = case_of(instance);
        std::vector<Candidate> candidates;
        std::vector<double> worth;
        for (std::size_t item = 0; item < instance.items.size(); ++item) {
            worth.push_back(random.fraction() - 0.2);
            const Size size = instance.items[item].size;
            candidates.push_back({static_cast<int>(item), size, tiny.lengths[item].most_in_pattern, worth.back()});
        }
        const Bin& bin = instance.bins.front();
        WorthTable table;
        Budget budget{ample_work};
        const auto counting = static_cast<WorthTable::Counting>(seed % 3);
        table.build(candidates, {1000, 1000 - bin.min_fill, 12, counting, 12, Count{1} << random.between(8, 17)},
                    budget);
        brute_force::for_each_pattern(tiny, [&](std::size_t used, const std::vector<Count>& pieces) {
            if (used == 0) {
                EXPECT_GE(
                    table.bound(0, {1000, 1000, instance.limits.max_pieces, instance.limits.max_distinct}) + 1e-12,
                    worth_by(worth, layout_of(pieces)));
            }
        });
    }
}

}  // namespace
}  // namespace cutplan::solver

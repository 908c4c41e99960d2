#include "core/solver/least_stock/exact_cover.hpp"

#include <gtest/gtest.h>

#include "tests/unit/stock/instances.hpp"

namespace cutplan::solver {
namespace {

/// The demand of 40 random runs that a slitter with strict limits can cut.
Instance slitter_run(Random& random) {
    Instance instance{.bins = {{.capacity = 840, .min_fill = 820, .price = 1}}, .limits = {7, 4}, .min_repeat = 5};
    for (Size size = 330; size > 90; size -= 4) {
        instance.items.push_back({size - random.below(4)});
    }
    for (int runs = 0; runs < 40;) {
        Layout layout;
        for (int pieces = random.between(3, 6); pieces > 0; --pieces) {
            add_pieces(layout, random.below(static_cast<int>(instance.items.size())), 1);
        }
        if (can_cut(instance, 0, layout)) {
            const auto repeat = random.between<Count>(5, 12);
            for (const Entry& entry : layout) {
                instance.items[entry.item].most = instance.items[entry.item].demand += entry.count * repeat;
            }
            ++runs;
        }
    }
    return instance;
}

TEST(ExactCover, CutsAllOfASlitterRunThatWasMadeFromAPlan) {
    Random random{1};
    for (int round = 0; round < 3; ++round) {
        const Instance instance = slitter_run(random);
        Budget budget{ample_work};
        const Solution solution = cover_exactly(instance, random, budget);
        EXPECT_TRUE(is_valid(instance, solution));
        EXPECT_EQ(score_of(instance, solution).missing, 0) << "round " << round;
    }
}

TEST(ExactCover, GivesAValidSolutionUnderEveryLimit) {
    Random random{2};
    for (int round = 0; round < 200; ++round) {
        const Instance instance = random_instance({20, 30, 1000, 8}, random);
        Budget budget{Work{500'000}};
        EXPECT_TRUE(is_valid(instance, cover_exactly(instance, random, budget))) << "round " << round;
    }
}

}  // namespace
}  // namespace cutplan::solver

#include <gtest/gtest.h>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/instance.hpp"

namespace cutplan::solver {
namespace {

template <typename A, typename B>
concept Mixes = std::convertible_to<A, B> || std::convertible_to<B, A> || requires(A a, B b) {
    a + b;
};

TEST(Measure, KeepsSizesCountsAndWorkApart) {
    EXPECT_FALSE((Mixes<Size, Count>));
    EXPECT_FALSE((Mixes<Size, Work>));
    EXPECT_FALSE((Mixes<Work, Count>));
    EXPECT_FALSE((Mixes<Size, double>));
}

TEST(Measure, WidensPast64Bits) {
    EXPECT_GT(WideSize{endless_size} * unlimited, endless_size);
    EXPECT_FALSE((std::convertible_to<WideSize, Size>));
}

}  // namespace
}  // namespace cutplan::solver

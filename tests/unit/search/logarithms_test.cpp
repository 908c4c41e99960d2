#include "core/solver/base/logarithms.hpp"

#include <gtest/gtest.h>

namespace cutplan::solver {
namespace {

TEST(Logarithms, AreNearTheLibrarys) {
    for (int step = -2000; step <= 2000; ++step) {
        const double power = step * 0.345;
        EXPECT_NEAR(exp_of(power) / std::exp(power), 1, 1e-11) << power;
        EXPECT_NEAR(log_of(std::exp(power)), power, 1e-11) << power;
    }
}

TEST(Logarithms, GoToTheirLimits) {
    EXPECT_EQ(exp_of(0), 1);
    EXPECT_EQ(log_of(1), 0);
    EXPECT_EQ(exp_of(-1e9), 0);
    EXPECT_EQ(exp_of(1e9), HUGE_VAL);
    EXPECT_EQ(log_of(0), -HUGE_VAL);
}

}  // namespace
}  // namespace cutplan::solver

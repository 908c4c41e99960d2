#include <gtest/gtest.h>

#include <numeric>

#include "adapters/lp/lp_solve.hpp"
#include "core/solver/least_stock/lp/simplex.hpp"
#include "tests/unit/stock/instances.hpp"

namespace cutplan::solver {
namespace {

/// Makes seeded changes to a program, and returns its least cost after each.
std::vector<double> costs_after_changes(LinearProgram& program, std::uint64_t seed) {
    Random random{seed};
    const int rows = random.between(2, 25);
    std::vector<double> column_costs;
    const auto add_column = [&](double cost, const std::vector<LinearProgram::Coefficient>& coefficients) {
        program.add_column(cost, coefficients);
        column_costs.push_back(cost);
    };
    program.add_rows(rows);
    for (int row = 0; row < rows; ++row) {
        add_column(10, {{row, 1}});
    }
    std::vector<double> costs;
    for (int round = 0; round < 60; ++round) {
        const int first = random.below(rows - 1);
        add_column(1 + random.fraction(), {{first, 1.0 + random.below(3)}, {random.between(first + 1, rows - 1), 1}});
        const double lower = random.below(20);
        program.set_row_range(random.below(rows), lower,
                              random.chance(0.5) ? lower + random.below(3) : LinearProgram::infinity);
        program.set_column_limit(rows + random.below(round + 1),
                                 random.chance(0.5) ? random.below(4) : LinearProgram::infinity);
        Budget budget{ample_work};
        LinearProgram::Optimum optimum;
        EXPECT_TRUE(program.solve(budget, optimum));
        costs.push_back(std::inner_product(optimum.values.begin(), optimum.values.end(), column_costs.begin(), 0.0));
    }
    return costs;
}

TEST(DenseSimplex, AgreesWithLpSolveThroughChangesOfRowsColumnsAndLimits) {
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        DenseSimplex dense;
        const std::vector<double> ours = costs_after_changes(dense, seed);
        const std::vector<double> theirs = costs_after_changes(*make_lp_solve(), seed);
        for (std::size_t round = 0; round < ours.size(); ++round) {
            ASSERT_NEAR(ours[round], theirs[round], 1e-6) << "seed " << seed << ", round " << round;
        }
    }
}

class EachLinearProgram : public testing::TestWithParam<bool> {
protected:
    /// The least 9 w + 2 x + 3 y with w + x + y >= 4 and x - y <= 2, where w is of no use.
    void SetUp() override {
        program = GetParam() ? make_lp_solve() : std::make_unique<DenseSimplex>();
        program->add_rows(2);
        program->set_row_range(0, 4, LinearProgram::infinity);
        program->set_row_range(1, 0, 2);
        using Column = std::vector<LinearProgram::Coefficient>;
        program->add_column(9, Column{{0, 1}});
        program->add_column(2, Column{{0, 1}, {1, 1}});
        program->add_column(3, Column{{0, 1}, {1, -1}});
    }

    std::unique_ptr<LinearProgram> program;
    LinearProgram::Optimum optimum;
    Budget budget{ample_work};
};

TEST_P(EachLinearProgram, GivesANegativeDualForABindingUpperLimit) {
    ASSERT_TRUE(program->solve(budget, optimum));
    EXPECT_NEAR(optimum.duals[0], 2.5, 1e-9);
    EXPECT_NEAR(optimum.duals[1], -0.5, 1e-9);
}

TEST_P(EachLinearProgram, ClosesUpAfterAColumnIsRemoved) {
    ASSERT_TRUE(program->solve(budget, optimum));
    EXPECT_FALSE(program->is_basic(0));
    EXPECT_TRUE(program->is_basic(1));
    program->remove_columns(std::vector{0});
    ASSERT_TRUE(program->solve(budget, optimum));
    ASSERT_EQ(optimum.values.size(), 2);
    EXPECT_NEAR(optimum.values[0], 3, 1e-9);
    EXPECT_NEAR(optimum.values[1], 1, 1e-9);
}

TEST_P(EachLinearProgram, FailsWithoutBudgetAndGoesOnWithMore) {
    Budget none{Work{0}};
    EXPECT_FALSE(program->solve(none, optimum));
    EXPECT_TRUE(program->solve(budget, optimum));
}

TEST_P(EachLinearProgram, FailsWhereTheRowsCannotBeMet) {
    for (int column = 0; column < 3; ++column) {
        program->set_column_limit(column, 1);
    }
    EXPECT_FALSE(program->solve(budget, optimum));
}

INSTANTIATE_TEST_SUITE_P(Solvers, EachLinearProgram, testing::Bool(),
                         [](const auto& solver) { return solver.param ? "LpSolve" : "Dense"; });

}  // namespace
}  // namespace cutplan::solver

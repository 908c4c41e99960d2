#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "core/solver/base/budget.hpp"

namespace cutplan {

/// A minimising linear program that grows by columns and starts each solve from the last basis. The one thing that the
/// planner needs from outside. Rows and columns are numbered from 0; all rows are added before the first column.
class LinearProgram {
public:
    static constexpr double infinity = std::numeric_limits<double>::infinity();

    struct Coefficient {
        int row = 0;
        double value = 0;
    };

    struct Optimum {
        /// One for each column.
        std::vector<double> values{};
        /// One for each row: what raising its binding limit by one adds to the cost.
        std::vector<double> duals{};
    };

    virtual ~LinearProgram() = default;

    /// Adds rows whose sums must be 0 or more.
    virtual void add_rows(int count) = 0;
    virtual void set_row_range(int row, double lower, double upper) = 0;

    /// Adds a variable from 0 to infinity.
    virtual void add_column(double cost, std::span<const Coefficient> coefficients) = 0;
    virtual void set_column_limit(int column, double upper) = 0;
    [[nodiscard]] virtual bool is_basic(int column) const = 0;

    /// Takes rising numbers of columns that are not basic. The other columns close up.
    virtual void remove_columns(std::span<const int> columns) = 0;

    /// False if the budget ran out or there is no optimum.
    virtual bool solve(solver::Budget& budget, Optimum& optimum) = 0;
};

using LpFactory = std::function<std::unique_ptr<LinearProgram>()>;

}  // namespace cutplan

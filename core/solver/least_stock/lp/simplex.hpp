#pragma once

#include <optional>

#include "core/solver/base/random.hpp"
#include "core/solver/linear_program.hpp"

namespace cutplan::solver {

/// A bounded primal and dual simplex that keeps the whole inverse of its basis. Meant for a few hundred rows at most,
/// solved thousands of times with small changes, where a general solver spends its time on getting ready.
class DenseSimplex final : public LinearProgram {
public:
    void add_rows(int count) override;
    void set_row_range(int row, double lower, double upper) override;
    void add_column(double cost, std::span<const Coefficient> coefficients) override;
    void set_column_limit(int column, double upper) override;
    [[nodiscard]] bool is_basic(int column) const override;
    void remove_columns(std::span<const int> columns) override;
    bool solve(Budget& budget, Optimum& optimum) override;

private:
    /// The first variables are the sums of the rows, and the columns follow.
    struct Variable {
        double cost = 0;
        double lower = 0;
        double upper = infinity;
        /// Its coefficients, from `begin` up to `end`.
        std::uint32_t begin = 0;
        std::uint32_t end = 0;
        bool basic = false;
        bool at_upper = false;

        [[nodiscard]] double resting_value() const { return at_upper ? upper : lower; }
    };

    /// A variable that may enter the basis.
    struct Mover {
        std::size_t variable = 0;
        std::uint32_t begin = 0;
        std::uint32_t end = 0;
        /// 1 if it can rise, -1 if it can fall, 0 if it is fixed.
        double direction = 0;
        double reduced_cost = 0;
        double in_pivot_row = 0;
        /// Devex's estimate of the squared length of its edge.
        double weight = 1;
    };

    enum class Step { made, none_needed, impossible };

    // simplex.cpp: the basis.
    double* inverse_row(std::size_t row) { return &inverse_[row * stride_]; }
    [[nodiscard]] double product(std::uint32_t begin, std::uint32_t end, const double* dense) const;
    void reset_basis();
    void invert(Budget& budget);
    void load_column(std::size_t variable);
    void load_pivot_row(std::size_t row);
    void eliminate(std::size_t row);
    void compute_values();
    void compute_duals();
    void list_movers();
    [[nodiscard]] Mover mover_of(std::size_t variable, double reduced_cost) const;
    void report(Optimum& optimum) const;

    // simplex_steps.cpp: the pivots.
    bool optimise(Budget& budget);
    bool repeat(Step (DenseSimplex::*step)(), Budget& budget);
    void perturb_costs();
    Step dual_step();
    Step primal_step();
    std::optional<std::size_t> most_infeasible_row();
    Mover* dual_ratio_test(double sign);
    [[nodiscard]] std::optional<std::size_t> primal_ratio_test(double direction) const;
    [[nodiscard]] double distance_to_limit(std::size_t row, double rate) const;
    void pivot(std::size_t row, Mover& entering, double change, bool leaves_at_upper);

    std::size_t rows_ = 0;
    std::size_t stride_ = 0;
    std::vector<Variable> variables_{};
    std::vector<Coefficient> coefficients_{};
    std::vector<double> inverse_{};
    /// For each row, its basic variable and that one's value.
    std::vector<std::size_t> basis_{};
    std::vector<double> values_{};
    std::vector<double> duals_{};
    std::vector<double> column_{};
    std::vector<Mover> movers_{};
    std::vector<Mover*> blocking_{};
    double feasibility_tolerance_ = 0;
    double optimality_tolerance_ = 0;
    std::size_t pivots_since_inversion_ = 0;
    Work work_ = 0;
    Random random_{1};
};

}  // namespace cutplan::solver

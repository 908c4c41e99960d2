#include "core/solver/least_stock/lp/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/solver/base/kernels.hpp"

namespace cutplan::solver {

void DenseSimplex::add_rows(int count) {
    for (int added = 0; added < count; ++added) {
        const Coefficient own{static_cast<int>(rows_++), -1};
        DenseSimplex::add_column(0, {&own, 1});
    }
    constexpr std::size_t vector_width = 8;
    stride_ = (rows_ + vector_width - 1) / vector_width * vector_width;
    values_.resize(rows_);
    column_.resize(stride_);
    duals_.resize(stride_);
    reset_basis();
}

void DenseSimplex::set_row_range(int row, double lower, double upper) {
    Variable& variable = variables_[row];
    variable.lower = lower;
    variable.upper = upper;
    variable.at_upper = variable.at_upper && upper < infinity;
}

void DenseSimplex::add_column(double cost, std::span<const Coefficient> coefficients) {
    const auto begin = static_cast<std::uint32_t>(coefficients_.size());
    coefficients_.insert(coefficients_.end(), coefficients.begin(), coefficients.end());
    variables_.push_back({.cost = cost, .begin = begin, .end = static_cast<std::uint32_t>(coefficients_.size())});
}

void DenseSimplex::set_column_limit(int column, double upper) {
    Variable& variable = variables_[rows_ + column];
    variable.at_upper = variable.at_upper && upper < infinity && variable.upper > 0;
    variable.upper = upper;
}

bool DenseSimplex::is_basic(int column) const {
    return variables_[rows_ + column].basic;
}

void DenseSimplex::remove_columns(std::span<const int> columns) {
    const std::vector<Variable> old_variables = std::exchange(variables_, {});
    const std::vector<Coefficient> old_coefficients = std::exchange(coefficients_, {});
    std::vector<std::size_t> new_place(old_variables.size());
    for (std::size_t old_place = 0; old_place < old_variables.size(); ++old_place) {
        if (!columns.empty() && rows_ + columns.front() == old_place) {
            columns = columns.subspan(1);
            continue;
        }
        new_place[old_place] = variables_.size();
        Variable& kept = variables_.emplace_back(old_variables[old_place]);
        const auto begin = static_cast<std::uint32_t>(coefficients_.size());
        coefficients_.insert(coefficients_.end(), old_coefficients.begin() + kept.begin,
                             old_coefficients.begin() + kept.end);
        kept.begin = begin;
        kept.end = static_cast<std::uint32_t>(coefficients_.size());
    }
    for (std::size_t& variable : basis_) {
        variable = new_place[variable];
    }
}

bool DenseSimplex::solve(Budget& budget, Optimum& optimum) {
    bool solved = optimise(budget);
    if (!solved && !budget.exhausted()) {
        reset_basis();
        solved = optimise(budget);
    }
    if (solved) {
        report(optimum);
    }
    budget.spend(std::exchange(work_, 0));
    return solved;
}

double DenseSimplex::product(std::uint32_t begin, std::uint32_t end, const double* dense) const {
    double sum = 0;
    for (std::uint32_t at = begin; at < end; ++at) {
        sum += coefficients_[at].value * dense[coefficients_[at].row];
    }
    return sum;
}

void DenseSimplex::reset_basis() {
    inverse_.assign(rows_ * stride_, 0);
    basis_.resize(rows_);
    for (Variable& variable : variables_) {
        variable.basic = false;
    }
    for (std::size_t row = 0; row < rows_; ++row) {
        inverse_row(row)[row] = -1;
        basis_[row] = row;
        variables_[row].basic = true;
    }
    pivots_since_inversion_ = 0;
}

/// Builds the inverse afresh, to shed rounding errors. A column that turns out to depend on the others is left out.
void DenseSimplex::invert(Budget& budget) {
    std::vector<std::size_t> wanted = basis_;
    std::vector<char> taken(rows_);
    for (std::size_t row = 0; row < rows_; ++row) {
        taken[row] = static_cast<char>(variables_[row].basic);
    }
    std::erase_if(wanted, [&](std::size_t variable) { return variable < rows_; });
    std::ranges::stable_sort(
        wanted, {}, [&](std::size_t variable) { return variables_[variable].end - variables_[variable].begin; });
    reset_basis();
    for (const std::size_t variable : wanted) {
        budget.spend(std::exchange(work_, 0));
        if (budget.exhausted()) {
            return;
        }
        load_column(variable);
        std::size_t best = rows_;
        double largest = 1e-9;
        for (std::size_t row = 0; row < rows_; ++row) {
            if (taken[row] == 0 && std::abs(column_[row]) > largest) {
                best = row;
                largest = std::abs(column_[row]);
            }
        }
        if (best < rows_) {
            eliminate(best);
            taken[best] = 1;
            variables_[best].basic = false;
            variables_[variable].basic = true;
            basis_[best] = variable;
        }
    }
}

void DenseSimplex::load_column(std::size_t variable) {
    const Variable& loaded = variables_[variable];
    for (std::size_t row = 0; row < rows_; ++row) {
        column_[row] = product(loaded.begin, loaded.end, inverse_row(row));
    }
    work_ += Work{rows_ * (2 + loaded.end - loaded.begin)};
}

void DenseSimplex::load_pivot_row(std::size_t row) {
    const double* dense = inverse_row(row);
    for (Mover& mover : movers_) {
        mover.in_pivot_row = product(mover.begin, mover.end, dense);
    }
    work_ += Work{50 + 8 * std::ssize(movers_)};
}

/// Updates the inverse for the loaded column entering at `row`.
void DenseSimplex::eliminate(std::size_t row) {
    double* pivot_row = inverse_row(row);
    const double scale = 1 / column_[row];
    for (std::size_t at = 0; at < rows_; ++at) {
        pivot_row[at] *= scale;
    }
    for (std::size_t other = 0; other < rows_; ++other) {
        if (other != row && std::abs(column_[other]) > 1e-14) {
            kernels::add_multiple(inverse_row(other), pivot_row, -column_[other], stride_);
            work_ += Work{4 + stride_ / 6};
        }
    }
}

void DenseSimplex::compute_values() {
    std::fill(column_.begin(), column_.end(), 0.0);
    double largest = 0;
    for (const Variable& variable : variables_) {
        if (!variable.basic && variable.resting_value() != 0) {
            for (std::uint32_t at = variable.begin; at < variable.end; ++at) {
                column_[coefficients_[at].row] -= coefficients_[at].value * variable.resting_value();
            }
            largest = std::max(largest, variable.resting_value());
        }
    }
    for (std::size_t row = 0; row < rows_; ++row) {
        values_[row] = kernels::dot(inverse_row(row), column_.data(), stride_);
    }
    feasibility_tolerance_ = 1e-8 + 1e-13 * largest;
    work_ += Work{2 * variables_.size() + rows_ * (8 + stride_ / 6)};
}

void DenseSimplex::compute_duals() {
    std::fill(duals_.begin(), duals_.end(), 0.0);
    double largest = 0;
    for (std::size_t row = 0; row < rows_; ++row) {
        if (const double cost = variables_[basis_[row]].cost; cost != 0) {
            kernels::add_multiple(duals_.data(), inverse_row(row), cost, stride_);
            largest = std::max(largest, cost);
        }
    }
    optimality_tolerance_ = 5e-10 + 1e-12 * largest;
    work_ += Work{rows_ * (4 + stride_ / 6)};
}

void DenseSimplex::list_movers() {
    compute_duals();
    movers_.clear();
    for (std::size_t index = 0; index < variables_.size(); ++index) {
        const Variable& variable = variables_[index];
        if (!variable.basic && variable.lower < variable.upper) {
            movers_.push_back(mover_of(index, variable.cost - product(variable.begin, variable.end, duals_.data())));
        }
    }
    work_ += Work{3 * std::ssize(variables_) + 8 * std::ssize(movers_)};
}

DenseSimplex::Mover DenseSimplex::mover_of(std::size_t variable, double reduced_cost) const {
    const Variable& resting = variables_[variable];
    const double direction = resting.at_upper ? -1 : 1;
    return {variable, resting.begin, resting.end, resting.lower < resting.upper ? direction : 0, reduced_cost};
}

void DenseSimplex::report(Optimum& optimum) const {
    optimum.values.resize(variables_.size() - rows_);
    for (std::size_t column = 0; column < optimum.values.size(); ++column) {
        optimum.values[column] = variables_[rows_ + column].resting_value();
    }
    for (std::size_t row = 0; row < rows_; ++row) {
        if (basis_[row] >= rows_) {
            optimum.values[basis_[row] - rows_] = values_[row];
        }
    }
    optimum.duals.assign(duals_.begin(), duals_.begin() + static_cast<std::ptrdiff_t>(rows_));
}

}  // namespace cutplan::solver

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/solver/base/kernels.hpp"
#include "core/solver/least_stock/lp/simplex.hpp"

namespace cutplan::solver {
namespace {

constexpr double smallest_pivot = 1e-9;

}  // namespace

/// The dual simplex mends what changed limits broke, and the primal simplex then brings in what is worth having.
bool DenseSimplex::optimise(Budget& budget) {
    const std::size_t pivots_between_inversions = 100 + 4 * rows_;
    constexpr int most_inversions = 200;
    for (int inversions = 0; inversions < most_inversions && !budget.exhausted(); ++inversions) {
        if (pivots_since_inversion_ >= pivots_between_inversions) {
            invert(budget);
        }
        compute_values();
        bool feasible = !most_infeasible_row();
        if (!feasible) {
            list_movers();
            perturb_costs();
            feasible = repeat(&DenseSimplex::dual_step, budget);
        }
        if (feasible) {
            list_movers();
            if (repeat(&DenseSimplex::primal_step, budget)) {
                compute_duals();
                return true;
            }
        }
        if (pivots_since_inversion_ == 0) {
            return false;
        }
        pivots_since_inversion_ = pivots_between_inversions;
    }
    return false;
}

/// True once no more steps are needed; false if one is impossible or the inverse is due to be built afresh.
bool DenseSimplex::repeat(Step (DenseSimplex::*step)(), Budget& budget) {
    while (pivots_since_inversion_ < 200 + 8 * rows_ && !budget.exhausted()) {
        const Step outcome = (this->*step)();
        budget.spend(std::exchange(work_, 0));
        if (outcome != Step::made) {
            return outcome == Step::none_needed;
        }
        ++pivots_since_inversion_;
    }
    return false;
}

/// Makes the basis dual feasible, and breaks the many ties that would stall the dual simplex.
void DenseSimplex::perturb_costs() {
    for (Mover& mover : movers_) {
        const double slack = std::max(mover.reduced_cost * mover.direction, 0.0);
        mover.reduced_cost = mover.direction * (slack + 1e-7 * (1 + random_.fraction()));
    }
}

DenseSimplex::Step DenseSimplex::dual_step() {
    const std::optional<std::size_t> row = most_infeasible_row();
    if (!row) {
        return Step::none_needed;
    }
    const Variable& leaving = variables_[basis_[*row]];
    const bool too_high = values_[*row] > leaving.upper;
    load_pivot_row(*row);
    Mover* entering = dual_ratio_test(too_high ? 1 : -1);
    if (entering == nullptr) {
        return Step::impossible;
    }
    load_column(entering->variable);
    pivot(*row, *entering, (values_[*row] - (too_high ? leaving.upper : leaving.lower)) / column_[*row], too_high);
    return Step::made;
}

/// By steepest edge, which the explicit inverse gives exactly.
std::optional<std::size_t> DenseSimplex::most_infeasible_row() {
    std::optional<std::size_t> best;
    double steepest = 0;
    for (std::size_t row = 0; row < rows_; ++row) {
        const Variable& variable = variables_[basis_[row]];
        const double beyond = std::max(variable.lower - values_[row], values_[row] - variable.upper);
        if (beyond > feasibility_tolerance_) {
            const double slope = beyond * beyond / kernels::dot(inverse_row(row), inverse_row(row), stride_);
            work_ += Work{10 + stride_ / 6};
            if (slope > steepest) {
                best = row;
                steepest = slope;
            }
        }
    }
    work_ += Work{2 * rows_};
    return best;
}

/// Harris's two passes: of the movers that block first, within the tolerance, the one with the largest pivot.
DenseSimplex::Mover* DenseSimplex::dual_ratio_test(double sign) {
    double reach = infinity;
    blocking_.clear();
    for (Mover& mover : movers_) {
        const double rate = sign * mover.direction * mover.in_pivot_row;
        const double slack = std::max(mover.reduced_cost * mover.direction, 0.0);
        if (slack <= reach * std::max(rate, 1e-300) && rate > smallest_pivot) {
            reach = std::min(reach, (slack + optimality_tolerance_) / rate);
            blocking_.push_back(&mover);
        }
    }
    Mover* best = nullptr;
    for (Mover* mover : blocking_) {
        const double rate = std::abs(mover->in_pivot_row);
        if (mover->reduced_cost * mover->direction <= reach * rate &&
            (best == nullptr || rate > std::abs(best->in_pivot_row))) {
            best = mover;
        }
    }
    if (best != nullptr && best->reduced_cost * best->direction < 0) {
        best->reduced_cost = 0;
    }
    return best;
}

DenseSimplex::Step DenseSimplex::primal_step() {
    Mover* entering = nullptr;
    double steepest = 0;
    for (Mover& mover : movers_) {
        const double gain = -mover.reduced_cost * mover.direction;
        if (gain > optimality_tolerance_ && gain * gain > steepest * mover.weight) {
            entering = &mover;
            steepest = gain * gain / mover.weight;
        }
    }
    if (entering == nullptr) {
        return Step::none_needed;
    }
    load_column(entering->variable);
    const double direction = entering->direction;
    const std::optional<std::size_t> row = primal_ratio_test(direction);
    const double distance =
        row ? distance_to_limit(*row, -direction * column_[*row]) / std::abs(column_[*row]) : infinity;
    Variable& variable = variables_[entering->variable];
    if (const double range = variable.upper - variable.lower; range < distance) {
        kernels::add_multiple(values_.data(), column_.data(), -direction * range, rows_);
        variable.at_upper = !variable.at_upper;
        entering->direction = -direction;
        return Step::made;
    }
    if (!row) {
        return Step::impossible;
    }
    load_pivot_row(*row);
    pivot(*row, *entering, direction * distance, direction * column_[*row] < 0);
    return Step::made;
}

double DenseSimplex::distance_to_limit(std::size_t row, double rate) const {
    const Variable& variable = variables_[basis_[row]];
    return std::max(rate > 0 ? variable.upper - values_[row] : values_[row] - variable.lower, 0.0);
}

std::optional<std::size_t> DenseSimplex::primal_ratio_test(double direction) const {
    double reach = infinity;
    for (std::size_t row = 0; row < rows_; ++row) {
        if (const double rate = std::abs(column_[row]); rate > smallest_pivot) {
            reach = std::min(reach, (distance_to_limit(row, -direction * column_[row]) + 1e-10) / rate);
        }
    }
    std::optional<std::size_t> best;
    double largest = smallest_pivot;
    for (std::size_t row = 0; row < rows_ && reach < infinity; ++row) {
        const double rate = std::abs(column_[row]);
        if (rate > largest && distance_to_limit(row, -direction * column_[row]) / rate <= reach) {
            best = row;
            largest = rate;
        }
    }
    return best;
}

/// Needs the entering column and the pivot row loaded.
void DenseSimplex::pivot(std::size_t row, Mover& entering, double change, bool leaves_at_upper) {
    const double pivot_value = column_[row];
    const double dual_change = entering.reduced_cost / pivot_value;
    const double weight = entering.weight / (pivot_value * pivot_value);
    for (Mover& mover : movers_) {
        mover.reduced_cost -= dual_change * mover.in_pivot_row;
        mover.weight = std::max(mover.weight, weight * mover.in_pivot_row * mover.in_pivot_row);
    }
    kernels::add_multiple(values_.data(), column_.data(), -change, rows_);
    values_[row] = variables_[entering.variable].resting_value() + change;
    eliminate(row);

    const std::size_t leaving = std::exchange(basis_[row], entering.variable);
    variables_[entering.variable].basic = true;
    variables_[leaving].basic = false;
    variables_[leaving].at_upper = leaves_at_upper;
    entering = mover_of(leaving, -dual_change);
    entering.weight = std::clamp(weight, 1.0, 1e6);
    work_ += Work{5 * rows_};
}

}  // namespace cutplan::solver

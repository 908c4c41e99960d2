#pragma once

#include "core/solver/base/budget.hpp"
#include "core/solver/least_stock/lp/bounds.hpp"

/// The relaxation of an instance with too many lengths, by way of one where neighbouring lengths count as the same.
namespace cutplan::solver {

/// Cuts the relaxation's patterns from the real pieces of each group; the last piece of each is the longest that fits.
/// Returns what that leaves to do. Not for `min_repeat`.
Remainder cut_by_groups(const Instance& instance, Budget& budget);

/// Values each piece like the shortest of its group. Has no items if the budget was too small.
Appraisal value_by_groups(const Instance& instance, Budget& budget);

}  // namespace cutplan::solver

#pragma once

#include "core/solver/base/budget.hpp"
#include "core/solver/base/instance.hpp"

namespace cutplan::solver::paper {

/// KOMBI: replaces two runs by one, three by two and four by three, with the same pieces from the same number of
/// stock, until no such group is left or the budget ends. All runs are of the first bin.
Solution combine_runs(const Instance& instance, Solution solution, Budget& budget);

}  // namespace cutplan::solver::paper

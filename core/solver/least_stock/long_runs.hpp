#pragma once

#include "core/solver/least_stock/tree/parts.hpp"

namespace cutplan::solver {

/// A relaxation needs as many patterns as there are lengths. Where demands are large and there is almost nothing to
/// waste, no small change removes one either. This plans such an instance afresh, for the incumbent's stock in fewer
/// patterns, and does nothing for any other.
void shorten_by_long_runs(const Instance& instance, Incumbent& incumbent, const PartSolver& solve_part, Budget& budget,
                          Random& random);

}  // namespace cutplan::solver

#pragma once

#include <functional>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/random.hpp"
#include "core/solver/stock/remainder.hpp"

namespace cutplan::solver {

/// Improves the incumbent of a small instance.
using PartSolver = std::function<void(const Instance&, Incumbent&, Budget&)>;

/// For instances too large for one linear program: plans a few runs again at a time, the most wasteful among them.
/// Ends once the incumbent meets `bound`, or many parts in a row bring nothing.
void improve_in_parts(const Instance& instance, Incumbent& incumbent, Price bound, const PartSolver& solve_part,
                      Budget& budget, Random& random);

}  // namespace cutplan::solver

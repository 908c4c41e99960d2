#pragma once

#include "core/model/plan.hpp"
#include "core/solver/reduction.hpp"

namespace cutplan::solver {

/// Turns a solution into a plan: sequences it, gives every piece to a line, and sums it up. `bound` is a proven lower
/// bound on the price of cutting all of the instance. Throws std::logic_error if the plan fails check_plan.
Plan assemble(const Problem& problem, const Reduction& reduction, const Solution& solution, Price bound, Method method);

}  // namespace cutplan::solver

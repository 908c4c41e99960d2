#pragma once

#include "core/solver/base/budget.hpp"
#include "core/solver/base/instance.hpp"
#include "core/solver/base/random.hpp"

namespace cutplan::solver {

/// Under `min_repeat` and `max_waste`, cutting all the demand is an exact cover, which a relaxation guides badly. This
/// deals every piece out to a run first, and then trades pieces until each pattern may be cut. Gives the valid solution
/// that missed the least; it is empty if the pieces are too many.
Solution cover_exactly(const Instance& instance, Random& random, Budget& budget);

}  // namespace cutplan::solver

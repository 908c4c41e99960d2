#pragma once

#include "core/solver/base/budget.hpp"
#include "core/solver/base/instance.hpp"
#include "core/solver/base/random.hpp"

namespace cutplan::solver {

/// Under `min_repeat` and `max_waste`, cutting all the demand is an exact cover, which a relaxation guides badly. This
/// has the beam cut the missing pieces together with those of some runs. Gives a valid solution that misses no more.
Solution complete(const Instance& instance, Solution solution, Random& random, Budget& budget);

}  // namespace cutplan::solver

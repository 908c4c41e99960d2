#pragma once

#include "core/solver/base/budget.hpp"
#include "core/solver/base/instance.hpp"
#include "core/solver/base/random.hpp"

namespace cutplan::solver {

/// A run of twice `min_repeat` or more can be split, so lower repeats are enough for any solution. The runs of one
/// repeat are a layer. This deals the demand out to runs of one bin so that each layer is filled to about `fill` a run.
/// The runs stand by rising repeat, and their patterns are not yet such that can be cut.
Solution deal_to_layers(const Instance& instance, int bin, Size fill, Random& random, Budget& budget);

}  // namespace cutplan::solver

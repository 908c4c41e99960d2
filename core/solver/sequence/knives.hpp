#pragma once

#include "core/solver/base/instance.hpp"

namespace cutplan::solver {

/// Orders the entries of each run along the stock so that it begins like the run before: those knives or stops stay
/// where they are. The layouts are no longer by rising item afterwards.
void arrange_for_knives(Solution& sequence);

}  // namespace cutplan::solver

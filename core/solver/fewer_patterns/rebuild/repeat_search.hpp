#pragma once

#include <optional>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/random.hpp"
#include "core/solver/pattern/part.hpp"

namespace cutplan::solver {

/// Cuts the part from one of its sources with as many runs as there are `repeats`, or gives up. Anneals the repeats,
/// starting near those given, towards such that a Dealer can fit the pieces to. It suits patterns of many pieces.
std::optional<Solution> search_repeats(const Part& part, int source, std::vector<Count> repeats, Random& random,
                                       Budget& budget);

}  // namespace cutplan::solver

#pragma once

#include <optional>

#include "core/solver/fewer_patterns/beam/beam.hpp"

namespace cutplan::solver {

/// Cuts a part of `instance` with at most `most_runs` runs, or gives up. Each stage lets a beam go on from the last
/// one's beginning. The linear relaxation of what is left keeps the beam out of dead ends, adds its patterns to the
/// pool, and values the next stage's pieces. Every stage is also completed for least stock, in case the later ones
/// fail.
std::optional<Solution> cut_in_stages(const Instance& instance, const Part& part, Count most_runs,
                                      const BeamStyle& style, Random& random, Budget& budget);

}  // namespace cutplan::solver

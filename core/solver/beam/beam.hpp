#pragma once

#include <optional>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/random.hpp"
#include "core/solver/part/part.hpp"

namespace cutplan::solver::setups {

/// Whether the part's needs and sources are few enough, and its quantities small enough, for beam_search.
bool fits_beam(const Part& part);

/// Cuts the part exactly, with at most `most_runs` runs, or gives up. Builds many solutions side by side, a run at a
/// time, and goes on with those that the Field gives the best prospect: as many as the budget allows. It suits patterns
/// of few pieces. A higher `run_penalty` aims at fewer runs, and risks finding nothing.
std::optional<Solution> beam_search(const Part& part, Count most_runs, double run_penalty, Random& random,
                                    Budget& budget);

}  // namespace cutplan::solver::setups

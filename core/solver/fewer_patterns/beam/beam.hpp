#pragma once

#include <optional>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/random.hpp"
#include "core/solver/pattern/part.hpp"

namespace cutplan::solver {

struct BeamStyle {
    /// A higher one aims at fewer runs, and risks finding nothing.
    double run_penalty = 7;
    /// For the solutions of one length; two lengths are held at a time.
    std::size_t most_bytes = std::size_t{2} << 20U;
};

/// Whether the part's needs and sources are few enough, and its quantities small enough, for beam_search.
bool fits_beam(const Part& part);

/// Cuts the part exactly, with at most `most_runs` runs, or gives up. Builds many solutions side by side, a run at a
/// time, and goes on with those that the Field gives the best prospect: as many as the budget allows. It suits patterns
/// of few pieces.
std::optional<Solution> beam_search(const Part& part, Count most_runs, const BeamStyle& style, Random& random,
                                    Budget& budget);

}  // namespace cutplan::solver

#pragma once

#include <functional>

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

/// False if the part cannot be finished after these runs.
using BeginningCheck = std::function<bool(Solution, Budget&)>;

/// Whether the part's needs and sources are few enough, and its quantities small enough, for beam_search.
bool fits_beam(const Part& part);

/// Up to `most_runs` runs of the part, in the order chosen: all that it needs, or a beginning, which may be a dead end.
/// Builds many side by side, a run at a time, and goes on with those that the Field gives the best prospect: as many as
/// the budget allows. It suits patterns of few pieces. `hints` are patterns that a sampled pool should have.
Solution beam_search(const Part& part, const Solution& hints, Count most_runs, const BeamStyle& style,
                     const BeginningCheck& check, Random& random, Budget& budget);

}  // namespace cutplan::solver

#pragma once

#include <string_view>

#include "core/solver/fewer_patterns/moves/workbench.hpp"

namespace cutplan::solver {

/// One way to change a solution. A try keeps every limit, and never raises the price with setups but for the one run
/// that the leeway may allow. It takes the work that suits it; a move over the whole takes all that it is given.
struct Move {
    std::string_view name;
    void (*try_once)(Workbench& bench, Leeway leeway, Budget& budget);
};

/// Cuts 2 to 10 runs anew, mostly such that share lengths.
extern const Move small_recut;
/// Builds all, or the lowest repeats, anew: each time the highest repeat at which a full pattern exists.
extern const Move fresh_start;
/// Guesses the repeats of one run fewer, for all runs or the lowest, and fills the runs to suit them.
extern const Move repeats_first;
/// Builds all anew, many solutions side by side.
extern const Move whole_beam;
/// Under `remnant_value`: cuts a few runs anew so that their waste becomes a remnant.
extern const Move keep_rest;

/// Under `max_open_stacks`: builds all of the sequence, or a stretch of it, anew.
extern const Move whole_sequence;
extern const Move stretch;

}  // namespace cutplan::solver

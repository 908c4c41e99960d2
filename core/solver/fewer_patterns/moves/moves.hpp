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
/// Builds all anew, the long pieces first, and keeps the short ones to fill with.
extern const Move long_first_start;
/// Deals the pieces of a few runs out to one run fewer.
extern const Move dealing;
/// The beam, over all runs or over some.
extern const Move whole_beam;
extern const Move part_beam;
/// Under `remnant_value`: cuts a few runs anew so that their waste becomes a remnant.
extern const Move keep_rest;

/// Under `max_open_stacks`: builds all of the sequence, or a stretch of it, anew.
extern const Move whole_sequence;
extern const Move stretch;

}  // namespace cutplan::solver

#pragma once

#include <optional>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/random.hpp"
#include "core/solver/sequence/stage.hpp"

namespace cutplan::solver {

struct SequenceAim {
    /// How far the stock may go beyond the part's allowance, which is then only aimed at.
    Price leeway = 0;
    Count most_runs = unlimited;
    Price setup_price = 0;
    /// How much stock counts against runs; 1 is the usual.
    double thrift = 1;
    /// Where no run can follow, a need is left as it is and the sequence goes on, however little budget is left.
    bool gives_needs_up = false;
};

/// Cuts the part in a sequence that never opens a stack too many, or gives up. Builds many side by side, a run at a
/// time, and goes on with those of the best rating: as many as the budget allows. A pattern may stand twice.
std::optional<Solution> build_sequence(const Part& part, const StackFrame& frame, const SequenceAim& aim,
                                       Random& random, Budget& budget);

}  // namespace cutplan::solver

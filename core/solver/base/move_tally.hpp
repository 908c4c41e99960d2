#pragma once

#include <map>
#include <string_view>

#include "core/model/length.hpp"
#include "core/solver/base/budget.hpp"

namespace cutplan::solver {

/// What one move of the search has done, so that it can be told whether it earns its work.
struct MoveTally {
    Count tries = 0;
    /// The tries that changed the solution, and those that gave a new best.
    Count changes = 0;
    Count gains = 0;
    Work work = 0;

    MoveTally& operator+=(const MoveTally& other) {
        tries += other.tries;
        changes += other.changes;
        gains += other.gains;
        work += other.work;
        return *this;
    }
};

/// By the move's name.
using MoveTallies = std::map<std::string_view, MoveTally>;

}  // namespace cutplan::solver

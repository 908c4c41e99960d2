#pragma once

#include <functional>
#include <optional>

#include "core/solver/least_stock/least_cost.hpp"

namespace cutplan::solver {

struct Exact {
    /// Absent if nothing better than the incumbent was found.
    std::optional<Solution> better{};
    /// No solution has a lower price with setups, or the same price and fewer patterns.
    bool proven = false;
};

/// Whether a solution can be sequenced within `max_open_stacks`.
using StackCheck = std::function<bool(const Instance&, const Solution&)>;

/// Searches all solutions of a small instance for the best Score, and gives up at once on any other. `least` is the
/// result of least_cost, and `incumbent` a valid solution that passes `fits_stacks`; it may be empty.
Exact solve_exactly(const Instance& instance, const LeastCost& least, const Solution& incumbent, Budget& budget,
                    const StackCheck& fits_stacks);

}  // namespace cutplan::solver

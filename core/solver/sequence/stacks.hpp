#pragma once

#include <optional>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/instance.hpp"
#include "core/solver/base/random.hpp"

namespace cutplan::solver {

inline bool limits_stacks(const Instance& instance) {
    return instance.max_open_stacks < unlimited;
}

/// The most lengths that are begun but unfinished at any one run, in the order given.
Count peak_stacks(const Instance& instance, const Solution& sequence);

/// The runs in an order that keeps at most `limit` stacks open, if the budget suffices to find one.
std::optional<Solution> order_within(const Instance& instance, const Solution& solution, Count limit, Budget& budget);

/// Whether some order of the runs keeps to `max_open_stacks`. Exact up to a dozen items; beyond, it may miss one.
bool fits_open_stacks(const Instance& instance, const Solution& solution);

/// The runs in an order with few open stacks, and no more than in the order given or that fits_open_stacks finds.
Solution order_for_few_stacks(const Instance& instance, const Solution& solution);

/// Joins each run to an earlier one of the same pattern; its items are open there anyway.
Solution joined_in_order(Solution sequence);

/// Another order with the same peak: the blocks between which no stack is open are shuffled, and some reversed.
Solution shuffled_blocks(const Instance& instance, const Solution& sequence, Random& random);

}  // namespace cutplan::solver

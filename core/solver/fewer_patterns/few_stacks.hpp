#pragma once

#include "core/solver/least_stock/least_cost.hpp"

namespace cutplan::solver {

/// A cheap, valid solution in an order that keeps to `max_open_stacks`, given the best that ignores this limit.
Solution least_cost_within_stacks(const Instance& instance, const LeastCost& least, Budget& budget, Random& random);

}  // namespace cutplan::solver

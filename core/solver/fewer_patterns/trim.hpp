#pragma once

#include "core/solver/base/instance.hpp"

namespace cutplan::solver {

/// Drops the repeats and the pieces that only make surplus, as far as the machine's limits allow and no stock is added.
/// Keeps the order of the runs.
void trim_surplus(const Instance& instance, Solution& solution);

}  // namespace cutplan::solver

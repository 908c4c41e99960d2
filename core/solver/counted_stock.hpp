#pragma once

#include "core/solver/base/instance.hpp"

namespace cutplan::solver {

/// Moves runs from stock that never runs out to counted stock, where that costs no more. With `may_split` it also moves
/// parts of runs, which makes more patterns. Keeps the order of the runs, and opens no further stack.
Solution on_counted_stock(const Instance& instance, Solution solution, bool may_split);

}  // namespace cutplan::solver

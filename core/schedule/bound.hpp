#pragma once

#include "core/schedule/opening/planner_desk.hpp"

namespace cutplan::schedule {

/// A lower bound on the cost of the stock for the pieces that the ledger has made, on any of the machines and at any
/// time. It is the pieces' length at the best price, or the planner's bound where the budget is enough for one.
Cost stock_bound(const Instance& instance, const Ledger& ledger, const PlannerDesk& desk, bool tight, Budget& budget);

}  // namespace cutplan::schedule

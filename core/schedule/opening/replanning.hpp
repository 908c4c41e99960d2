#pragma once

#include "core/schedule/base/timetable.hpp"
#include "core/schedule/opening/planner_desk.hpp"

namespace cutplan::schedule {

/// Gives the planner each stretch of a material's runs that no date or priority parts, to improve on. It takes more
/// of the budget the fewer and longer the stretches are.
void replan(Timetable& table, RunStore& store, const PlannerDesk& desk, Budget& budget);

}  // namespace cutplan::schedule

#pragma once

#include "core/schedule/base/timetable.hpp"
#include "core/schedule/opening/planner_desk.hpp"

namespace cutplan::schedule {

/// Lets the planner try the materials of which pieces are left out, for strict limits or short stock. Short stock goes
/// to the most urgent orders, and every line gets its least before any gets more.
void complete(Timetable& table, RunStore& store, const PlannerDesk& desk, Budget& budget);

}  // namespace cutplan::schedule

#pragma once

#include "core/schedule/base/timetable.hpp"

namespace cutplan::schedule {

/// Gives each waiting machine something to start at once, from its own later runs or another machine's, if it can.
void feed_waiting_machines(Timetable& table, RunStore& store, Random& random);

}  // namespace cutplan::schedule

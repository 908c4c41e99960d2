#pragma once

#include "core/schedule/base/timetable.hpp"

namespace cutplan::schedule {

/// Gives the pieces that no run makes a place in the timetable, as sketches: one for each order and material, or
/// where stacks are limited, one for as many lengths as may be open. True if there were any.
bool add_sketches(Timetable& table, RunStore& store);

}  // namespace cutplan::schedule

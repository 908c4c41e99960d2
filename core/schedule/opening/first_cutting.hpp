#pragma once

#include "core/schedule/base/timetable.hpp"

namespace cutplan::schedule {

/// Replaces the sketches by runs, the earliest first. Each fills its rests from those that come later. Pieces for
/// which it finds no pattern or no stock are left out.
void cut_sketches(Timetable& table, RunStore& store, Random& random);

}  // namespace cutplan::schedule

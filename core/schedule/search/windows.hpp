#pragma once

#include "core/schedule/search/annealing.hpp"

namespace cutplan::schedule {

/// Anneals a whole schedule: at once if it is small, and else in windows of time, as many as the budget has room for.
/// The score never gets worse, unless the style seeks slack.
void improve(Timetable& whole, RunStore& store, const SearchStyle& style, Random& random, Budget& budget);

}  // namespace cutplan::schedule

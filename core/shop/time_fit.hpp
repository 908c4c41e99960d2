#pragma once

#include <span>

#include "core/shop/settings.hpp"

namespace cutplan {

/// The work between two of a machine's reports, and how long it took.
struct TimedWork {
    Count stock_pieces = 0;
    Count pieces = 0;
    Count changeovers = 0;
    Count material_changes = 0;
    Duration taken{};
};

/// The times that explain the samples best; the stated ones stay. It lowers the absolute errors, so that a break does
/// not count. Times that the samples cannot tell apart keep their proportions.
MachineTimes fit_times(const MachineTimes& configured, const StatedTimes& stated, std::span<const TimedWork> samples);

}  // namespace cutplan

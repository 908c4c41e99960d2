#pragma once

#include <span>

#include "core/shop/records.hpp"
#include "core/shop/settings.hpp"

namespace cutplan {

/// The times that explain the samples best; the stated ones stay. It lowers the absolute errors, so that a break does
/// not count. Times that the samples cannot tell apart keep their proportions.
MachineTimes fit_times(const MachineTimes& configured, const StatedTimes& stated, std::span<const TimedWork> samples);

}  // namespace cutplan

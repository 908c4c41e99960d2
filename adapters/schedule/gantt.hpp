#pragma once

#include <map>
#include <optional>
#include <string>

#include "core/model/calendar.hpp"
#include "core/model/schedule.hpp"

namespace cutplan {

struct GanttOptions {
    TimeZone zone{};
    /// In pixels; the height follows from the machines.
    int width = 1000;
    /// How far it looks ahead of the schedule's `now`. Absent: to the end.
    std::optional<Duration> span{};
    /// By machine id. Hours in which one does not work are left blank.
    std::map<std::string, Calendar> calendars{};
};

/// One row for each machine, a colour for each material, and a red band under runs with pieces of a late order. It is
/// an `<svg>` element with no style attributes, whose size depends on the width and not on the number of runs.
std::string gantt_svg(const Schedule& schedule, const GanttOptions& options);

}  // namespace cutplan

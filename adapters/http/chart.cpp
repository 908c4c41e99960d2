#include "adapters/http/chart.hpp"

#include <algorithm>

#include "adapters/http/replies.hpp"
#include "adapters/schedule/gantt.hpp"

namespace cutplan::http {
namespace {

/// A schedule is made again only when something changes, so its start may be long past.
Schedule left_at(const Schedule& schedule, Timestamp now) {
    Schedule left{.unit = schedule.unit, .now = now, .orders = schedule.orders, .summary = schedule.summary};
    for (const MachineSchedule& machine : schedule.machines) {
        std::copy_if(machine.runs.begin(), machine.runs.end(),
                     std::back_inserter(left.machines.emplace_back(MachineSchedule{machine.id}).runs),
                     [now](const ScheduledRun& run) { return run.end > now; });
    }
    return left;
}

}  // namespace

Reply chart_reply(const Target& target, const LiveState::Snapshot& live, const ShopSettings& shop) {
    constexpr std::int64_t widest = 8000;
    constexpr std::int64_t hours_in_a_year = 366L * 24;
    GanttOptions options{.zone = shop.time_zone};
    options.width = static_cast<int>(target.whole("width", widest).value_or(options.width));
    if (const std::optional<std::int64_t> hours = target.whole("hours", hours_in_a_year)) {
        options.span = std::chrono::hours{*hours};
    }
    for (const MachineSettings& machine : shop.machines) {
        options.calendars[machine.id] = machine.calendar;
    }
    const Timestamp now = std::chrono::floor<std::chrono::minutes>(std::chrono::system_clock::now());
    const bool has_work = live.schedule && live.schedule->summary.end > std::max(now, live.schedule->now);
    return reply_as("text", has_work ? gantt_svg(left_at(*live.schedule, now), options) : "");
}

}  // namespace cutplan::http

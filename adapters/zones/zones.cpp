#include "adapters/zones/zones.hpp"

#include <date/tz.h>

#include "core/model/input_error.hpp"
#include "core/model/text.hpp"

namespace cutplan {

TimeZone find_time_zone(const std::string& name) {
    if (name == "UTC") {
        return {};
    }
    const date::time_zone* zone = nullptr;
    try {
        zone = date::locate_zone(name);
    } catch (const std::runtime_error&) {
        throw InputError{"bad_value", "", in_quotes(name) + " is not a time zone such as Europe/Berlin or UTC"};
    }
    constexpr std::chrono::sys_seconds last = std::chrono::sys_days{std::chrono::year{2100} / 1 / 1};
    std::vector<TimeZone::Period> periods;
    for (std::chrono::sys_seconds from{}; from < last;) {
        const date::sys_info period = zone->get_info(from);
        periods.push_back({from, period.offset});
        from = period.end;
    }
    return {name, std::move(periods)};
}

}  // namespace cutplan

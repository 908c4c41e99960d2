#include "core/model/time_zone.hpp"

#include <algorithm>

namespace cutplan {

TimeZone::TimeZone(std::string name, std::vector<Period> periods) {
    if (periods.empty()) {
        periods.emplace_back();
    }
    rules_ = std::make_shared<const Rules>(Rules{std::move(name), std::move(periods)});
}

std::size_t TimeZone::period_at(Timestamp time) const {
    const std::vector<Period>& periods = rules_->periods;
    const auto after = std::partition_point(periods.begin() + 1, periods.end(),
                                            [time](const Period& period) { return period.from <= time; });
    return static_cast<std::size_t>(after - periods.begin()) - 1;
}

WallTime TimeZone::wall(Timestamp time) const {
    const std::chrono::seconds offset = rules_ ? rules_->periods[period_at(time)].offset : std::chrono::seconds{};
    return WallTime{time.time_since_epoch() + offset};
}

Timestamp TimeZone::moment(WallTime wall) const {
    const Timestamp as_utc{wall.time_since_epoch()};
    if (!rules_) {
        return as_utc;
    }
    // No offset reaches a day, so the search can start there.
    const std::vector<Period>& periods = rules_->periods;
    std::size_t period = period_at(as_utc - std::chrono::days{1});
    while (period + 1 < periods.size() && as_utc - periods[period].offset >= periods[period + 1].from) {
        ++period;
    }
    const Timestamp time = as_utc - periods[period].offset;
    return period == 0 ? time : std::max(time, periods[period].from);
}

}  // namespace cutplan

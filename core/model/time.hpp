#pragma once

#include <chrono>
#include <string>
#include <string_view>

#include "core/model/time_zone.hpp"

namespace cutplan {

/// RFC 3339 in UTC, always of one width, so that text order is time order: `2027-01-15T08:30:00.000Z`.
std::string time_text(Timestamp time);

/// The day in `zone`: `2027-01-15`.
std::string date_text(Timestamp time, const TimeZone& zone = {});

/// What a clock on the wall shows in `zone`, for people: `2027-01-15 09:30`.
std::string wall_time_text(Timestamp time, const TimeZone& zone);

/// Reads `2027-01-15` (the start of that day) or `2027-01-15T08:30[:00[.123]][Z|+01:00]`; a space may stand for the
/// `T`, and no offset means `zone`. Throws InputError, with an empty path, for anything else or an impossible date.
Timestamp parse_time(std::string_view text, const TimeZone& zone = {});

/// The last millisecond of the day in `zone` that holds `time`: what a due date with no time stands for.
Timestamp end_of_day(Timestamp time, const TimeZone& zone);

}  // namespace cutplan

#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace cutplan {

using Timestamp = std::chrono::sys_time<std::chrono::milliseconds>;

/// RFC 3339 in UTC, always of one width, so that text order is time order: `2027-01-15T08:30:00.000Z`.
std::string time_text(Timestamp time);

/// The day in UTC: `2027-01-15`.
std::string date_text(Timestamp time);

/// Reads `2027-01-15` (the start of that day) or `2027-01-15T08:30[:00[.123]][Z|+01:00]`; a space may stand for the
/// `T`, and no zone means UTC. Throws InputError, with an empty path, for anything else or an impossible date.
Timestamp parse_time(std::string_view text);

}  // namespace cutplan

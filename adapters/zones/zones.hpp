#pragma once

#include <string>

#include "core/model/time_zone.hpp"

namespace cutplan {

/// The system's rules for a name such as `Europe/Berlin`. Throws InputError, with an empty path, for an unknown one.
TimeZone find_time_zone(const std::string& name);

}  // namespace cutplan

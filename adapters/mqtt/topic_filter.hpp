#pragma once

#include <string_view>

namespace cutplan {

/// Whether `+` and `#` stand only where MQTT allows them.
bool is_topic_filter(std::string_view filter);

bool topic_matches(std::string_view filter, std::string_view topic);

}  // namespace cutplan

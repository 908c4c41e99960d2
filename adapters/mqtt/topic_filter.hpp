#pragma once

#include <string>
#include <string_view>

namespace cutplan {

/// Whether `+` and `#` stand only where MQTT allows them.
bool is_topic_filter(std::string_view filter);

bool topic_matches(std::string_view filter, std::string_view topic);

/// The same for a topic as it was sent and as it arrives: RabbitMQ turns every dot into a slash.
std::string comparable_topic(std::string topic);

}  // namespace cutplan

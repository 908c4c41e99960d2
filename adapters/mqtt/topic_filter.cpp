#include "adapters/mqtt/topic_filter.hpp"

#include <algorithm>
#include <optional>

namespace cutplan {
namespace {

/// Takes the first level off `rest`, which is absent once the last level is taken.
std::string_view take_level(std::optional<std::string_view>& rest) {
    const std::string_view text = *rest;
    const auto slash = text.find('/');
    rest = slash == std::string_view::npos ? std::nullopt : std::optional{text.substr(slash + 1)};
    return text.substr(0, slash);
}

}  // namespace

bool is_topic_filter(std::string_view filter) {
    for (std::optional<std::string_view> rest = filter; rest;) {
        const std::string_view level = take_level(rest);
        const bool has_wildcard = level.find_first_of("+#") != std::string_view::npos;
        if ((has_wildcard && level.size() > 1) || (level == "#" && rest)) {
            return false;
        }
    }
    return !filter.empty() && filter.find('\0') == std::string_view::npos;
}

bool topic_matches(std::string_view filter, std::string_view topic) {
    std::optional<std::string_view> filter_rest = filter;
    std::optional<std::string_view> topic_rest = topic;
    while (filter_rest) {
        const std::string_view wanted = take_level(filter_rest);
        if (wanted == "#") {
            return true;
        }
        if (!topic_rest || (take_level(topic_rest) != wanted && wanted != "+")) {
            return false;
        }
    }
    return !topic_rest;
}

std::string comparable_topic(std::string topic) {
    std::replace(topic.begin(), topic.end(), '.', '/');
    return topic;
}

}  // namespace cutplan

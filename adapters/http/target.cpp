#include "adapters/http/target.hpp"

#include <algorithm>

#include "adapters/messages/topics.hpp"

namespace cutplan::http {
namespace {

/// Takes the text up to the separator off the front.
std::string_view take_until(std::string_view& text, char separator) {
    const std::string_view front = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(text.size(), front.size() + 1));
    return front;
}

/// A form encodes like a topic level, and a space as a plus sign.
std::string form_decoded(std::string_view encoded) {
    std::string text{encoded};
    std::replace(text.begin(), text.end(), '+', ' ');
    return decode_topic_level(text);
}

}  // namespace

Target::Target(std::string_view text) : path{take_until(text, '?')} {
    while (!text.empty()) {
        std::string_view parameter = take_until(text, '&');
        if (const std::string_view name = take_until(parameter, '='); !name.empty()) {
            parameters[form_decoded(name)] = form_decoded(parameter);
        }
    }
}

}  // namespace cutplan::http

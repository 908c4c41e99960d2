#include "adapters/http/target.hpp"

#include <algorithm>

#include "adapters/messages/topics.hpp"
#include "core/model/input_error.hpp"
#include "core/model/length_text.hpp"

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

Target::Target(std::string_view encoded) : path{take_until(encoded, '?')} {
    while (!encoded.empty()) {
        std::string_view parameter = take_until(encoded, '&');
        if (const std::string_view name = take_until(parameter, '='); !name.empty()) {
            parameters[form_decoded(name)] = form_decoded(parameter);
        }
    }
}

std::string Target::text(const std::string& name) const {
    const auto found = parameters.find(name);
    return found == parameters.end() ? "" : found->second;
}

std::optional<std::int64_t> Target::whole(const std::string& name, std::int64_t most) const {
    try {
        return parameters.contains(name) ? std::optional{parse_whole(text(name), 1, most)} : std::nullopt;
    } catch (const InputError& error) {
        throw InputError{"invalid_value", name, error.what()};
    }
}

}  // namespace cutplan::http

#include "adapters/messages/echoed_ids.hpp"

#include <algorithm>
#include <limits>

#include "adapters/json/reader.hpp"

namespace cutplan {
namespace {

constexpr std::string_view json_space = " \t\r\n";

/// The size of the string that `text` starts with, quotes included; all of `text` if it never closes.
std::size_t quoted_size(std::string_view text) {
    std::size_t at = 1;
    while (at < text.size() && text[at] != '"') {
        at += text[at] == '\\' ? 2 : 1;
    }
    return std::min(at + 1, text.size());
}

/// The string or number after the colon that `text` starts with; empty if there is none, or it may be cut short.
std::string_view member_value(std::string_view text) {
    const std::size_t colon = text.find_first_not_of(json_space);
    if (colon == std::string_view::npos || text[colon] != ':') {
        return {};
    }
    text.remove_prefix(std::min(text.find_first_not_of(json_space, colon + 1), text.size()));
    const std::size_t size = text.starts_with('"') ? quoted_size(text) : text.find_first_not_of("0123456789-+.eE");
    return size > limits::max_text_bytes ? std::string_view{} : text.substr(0, size);
}

/// The value of a key of the outermost object. It goes by quotes and brackets alone, so faults elsewhere don't stop it.
std::string_view outer_value(std::string_view text, std::string_view quoted_key) {
    for (int depth = 0; !text.empty();) {
        const char next = text.front();
        const std::string_view token = text.substr(0, next == '"' ? quoted_size(text) : 1);
        text.remove_prefix(token.size());
        depth += static_cast<int>(next == '{' || next == '[') - static_cast<int>(next == '}' || next == ']');
        if (depth == 1 && token == quoted_key && !member_value(text).empty()) {
            return member_value(text);
        }
    }
    return {};
}

template <class Value, class Read>
void salvage_id(std::optional<Value>& id, std::string_view payload, std::string_view quoted_key, Read read) {
    const std::string_view value = id ? std::string_view{} : outer_value(payload, quoted_key);
    if (value.empty()) {
        return;
    }
    try {
        JsonReader json{value};
        id = read(json.root());
    } catch (const InputError&) {
        id.reset();
    }
}

}  // namespace

void salvage_ids(RequestKind kind, std::string_view payload, Receipt& receipt) {
    const auto name = [](const JsonField& field) { return field.id().value_or(field.raw()->text); };
    const auto number = [](const JsonField& field) {
        return field.whole(-std::numeric_limits<std::int64_t>::max(), std::numeric_limits<std::int64_t>::max());
    };
    payload = payload.substr(0, 4 * limits::max_message_bytes);
    salvage_id(receipt.request_id, payload, R"("request_id")", name);
    if (kind == RequestKind::order || kind == RequestKind::cancel || kind == RequestKind::quote) {
        salvage_id(receipt.order_id, payload, R"("order_id")", name);
    }
    if (kind == RequestKind::order) {
        salvage_id(receipt.revision, payload, R"("revision")", number);
    }
    if (kind == RequestKind::progress || kind == RequestKind::command) {
        salvage_id(receipt.plan_id, payload, R"("plan_id")", number);
    }
}

}  // namespace cutplan

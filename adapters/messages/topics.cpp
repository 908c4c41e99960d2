#include "adapters/messages/topics.hpp"

#include <charconv>

namespace cutplan {
namespace {

bool is_unreserved(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || (byte >= '0' && byte <= '9') ||
           byte == '-' || byte == '_' || byte == '.' || byte == '~';
}

/// The byte of the `%XX` that `text` starts with, if it does.
std::optional<char> escaped_byte(std::string_view text) {
    unsigned char byte = 0;
    if (text.size() < 3 || text.front() != '%' ||
        std::from_chars(text.data() + 1, text.data() + 3, byte, 16).ptr != text.data() + 3) {
        return std::nullopt;
    }
    return static_cast<char>(byte);
}

}  // namespace

std::string encode_topic_level(std::string_view id) {
    constexpr std::string_view digits = "0123456789ABCDEF";
    std::string level;
    for (const char byte : id) {
        if (is_unreserved(byte)) {
            level += byte;
        } else {
            const auto value = static_cast<unsigned char>(byte);
            level += {'%', digits[value / 16], digits[value % 16]};
        }
    }
    return level;
}

std::string decode_topic_level(std::string_view level) {
    std::string id;
    while (!level.empty()) {
        const std::optional<char> escaped = escaped_byte(level);
        id += escaped.value_or(level.front());
        level.remove_prefix(escaped ? 3 : 1);
    }
    return id;
}

Topics::Topics(std::string_view prefix) : root_{prefix} {
    if (!root_.empty() && !root_.ends_with('/')) {
        root_ += '/';
    }
}

std::string Topics::order_status(std::string_view order_id) const {
    return root_ + "orders/" + encode_topic_level(order_id) + "/status";
}

std::string Topics::material_stock(std::string_view material) const {
    return root_ + "materials/" + encode_topic_level(material) + "/stock";
}

std::string Topics::of_machine(std::string_view machine, std::string_view leaf) const {
    return (root_ + "machines/" + encode_topic_level(machine) + "/").append(leaf);
}

std::string Topics::of_every_machine(std::string_view leaf) const {
    return (root_ + "machines/+/").append(leaf);
}

std::optional<std::string> Topics::machine_of(std::string_view topic, std::string_view leaf) const {
    constexpr std::string_view machines = "machines/";
    if (!topic.starts_with(root_) || !topic.substr(root_.size()).starts_with(machines)) {
        return std::nullopt;
    }
    topic.remove_prefix(root_.size() + machines.size());
    const std::size_t slash = topic.find('/');
    if (slash == std::string_view::npos || topic.substr(slash + 1) != leaf) {
        return std::nullopt;
    }
    return decode_topic_level(topic.substr(0, slash));
}

std::vector<std::string> Topics::request_filters() const {
    return {submit(), cancel(), quote(), stock(), adjust(), of_every_machine("progress"), of_every_machine("command")};
}

std::optional<Route> Topics::route(std::string_view topic) const {
    if (!topic.starts_with(root_)) {
        return std::nullopt;
    }
    const std::string request{topic.substr(root_.size())};
    for (const auto& [whole, kind] : {std::pair{submit(), RequestKind::order},
                                      {cancel(), RequestKind::cancel},
                                      {quote(), RequestKind::quote},
                                      {stock(), RequestKind::stock},
                                      {adjust(), RequestKind::adjust}}) {
        if (topic == whole) {
            return Route{kind, request};
        }
    }
    if (const auto machine = machine_of(topic, "progress")) {
        return Route{RequestKind::progress, request, *machine};
    }
    if (const auto machine = machine_of(topic, "command")) {
        return Route{RequestKind::command, request, *machine};
    }
    return std::nullopt;
}

Route Topics::order_route(std::string_view topic) const {
    return {RequestKind::order, std::string{topic.substr(topic.starts_with(root_) ? root_.size() : 0)}};
}

}  // namespace cutplan

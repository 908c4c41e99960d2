#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/model/limits.hpp"

namespace cutplan {

inline constexpr std::size_t max_json_values = 1'000'000;

/// Parsed JSON. A number keeps its decimal text, so nothing is rounded on the way in.
struct JsonValue {
    enum class Kind : unsigned char { null, boolean, number, string, array, object };

    Kind kind = Kind::null;
    /// Kept by JsonReader: whether anything asked for this value, and for members of it.
    mutable bool asked_for = false;
    mutable bool opened = false;
    /// Its name in the object around it.
    std::string key{};
    /// A string's content, a number as written, `true` or `false`.
    std::string text{};
    /// An array's items or an object's members, in the document's order.
    std::vector<JsonValue> children{};

    /// An object's member, or null.
    [[nodiscard]] const JsonValue* find(std::string_view name) const;
};

/// The path of `child`, such as `lines[2].length`, given that of its parent. Long keys are cut short.
std::string child_path(const std::string& path, const JsonValue& parent, const JsonValue& child);

/// Takes UTF-8, with or without a byte-order mark, and UTF-16. Throws InputError for broken JSON or UTF-8 (code
/// `bad_json`), a key that stands twice (`duplicate_key`), and too many bytes, values or levels (`too_large`).
JsonValue parse_json(std::string_view bytes, std::size_t max_bytes = limits::max_message_bytes);

}  // namespace cutplan

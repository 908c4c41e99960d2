#pragma once

#include <concepts>
#include <string>
#include <string_view>

#include "adapters/json/value.hpp"
#include "core/model/cost.hpp"
#include "core/model/ends.hpp"
#include "core/model/time.hpp"

namespace cutplan {

/// Writes JSON from left to right, with exact numbers. Strings always come out as valid UTF-8.
///
///     JsonWriter json;
///     json.begin_object().field("seq", 1).field("rest", rest, unit).key("cuts").begin_array();
///     return json.end_array().end_object().take();
class JsonWriter {
public:
    /// Compact by default. Entries nested up to `indented_levels` deep get a line each.
    explicit JsonWriter(std::size_t indented_levels = 0) : indented_levels_{indented_levels} {}

    JsonWriter& begin_object() { return open('{'); }
    JsonWriter& end_object() { return close('}'); }
    JsonWriter& begin_array() { return open('['); }
    JsonWriter& end_array() { return close(']'); }
    JsonWriter& key(std::string_view name);

    JsonWriter& value(std::string_view text);
    JsonWriter& value(Length length, Unit unit);
    JsonWriter& value(Cost cost);
    JsonWriter& value(Angle angle);
    JsonWriter& value(Unit unit);
    JsonWriter& value(Timestamp time);
    JsonWriter& value(const JsonValue& parsed);
    /// The shortest decimal that reads back the same; for percentages and seconds, never for lengths.
    JsonWriter& value(double number);
    template <std::integral Whole>
    JsonWriter& value(Whole number) {
        if constexpr (std::same_as<Whole, bool>) {
            return raw(number ? "true" : "false");
        } else {
            return raw(std::to_string(number));
        }
    }
    JsonWriter& null() { return raw("null"); }
    /// A value that is JSON already.
    JsonWriter& raw(std::string_view json);

    template <class... Value>
    JsonWriter& field(std::string_view name, const Value&... content) {
        return key(name).value(content...);
    }
    /// Leaves the field out if the text is empty.
    JsonWriter& field_if_any(std::string_view name, std::string_view text) {
        return text.empty() ? *this : field(name, text);
    }

    [[nodiscard]] std::string take() { return std::move(text_); }

private:
    JsonWriter& open(char bracket);
    JsonWriter& close(char bracket);
    void separate();
    void new_line();

    std::string text_;
    std::size_t indented_levels_;
    std::size_t depth_ = 0;
    bool first_ = true;
    bool after_key_ = false;
};

}  // namespace cutplan

#include "adapters/json/writer.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "core/model/ends_text.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

/// Appends the first character of `text` as it stands in a JSON string, and gives its size. Control characters beyond
/// those that JSON forbids are escaped too, as the output may go to a terminal.
std::size_t append_json_character(std::string& json, std::string_view text) {
    const CodePoint next = first_code_point(text);
    if (next.bytes == 0) {
        json += "\uFFFD";
        return 1;
    }
    if (next.value == '"' || next.value == '\\') {
        json += {'\\', text.front()};
    } else if (next.value == '\n') {
        json += "\\n";
    } else if (is_control(next.value)) {
        json += "\\u" + hex_digits(next.value, 4);
    } else {
        json += text.substr(0, next.bytes);
    }
    return next.bytes;
}

}  // namespace

void JsonWriter::new_line() {
    text_ += '\n';
    text_.append(2 * depth_, ' ');
}

void JsonWriter::separate() {
    if (std::exchange(after_key_, false)) {
        return;
    }
    const bool first = std::exchange(first_, false);
    if (!first) {
        text_ += ',';
    }
    if (depth_ > 0 && depth_ <= indented_levels_) {
        new_line();
    } else if (!first && indented_levels_ > 0) {
        text_ += ' ';
    }
}

JsonWriter& JsonWriter::raw(std::string_view json) {
    separate();
    text_ += json;
    return *this;
}

JsonWriter& JsonWriter::open(char bracket) {
    raw({&bracket, 1});
    ++depth_;
    first_ = true;
    return *this;
}

JsonWriter& JsonWriter::close(char bracket) {
    const bool indented = depth_-- <= indented_levels_;
    if (!std::exchange(first_, false) && indented) {
        new_line();
    }
    text_ += bracket;
    return *this;
}

JsonWriter& JsonWriter::key(std::string_view name) {
    value(name);
    text_ += indented_levels_ > 0 ? ": " : ":";
    after_key_ = true;
    return *this;
}

JsonWriter& JsonWriter::value(std::string_view text) {
    raw("\"");
    while (!text.empty()) {
        std::size_t plain = 0;
        while (plain < text.size() && text[plain] >= ' ' && text[plain] <= '~' && text[plain] != '"' &&
               text[plain] != '\\') {
            ++plain;
        }
        text_ += text.substr(0, plain);
        text.remove_prefix(plain > 0 ? plain : append_json_character(text_, text));
    }
    text_ += '"';
    return *this;
}

JsonWriter& JsonWriter::value(Length length, Unit unit) {
    return raw(decimal_text(length, unit));
}

JsonWriter& JsonWriter::value(Cost cost) {
    return raw(decimal_text(cost));
}

JsonWriter& JsonWriter::value(Angle angle) {
    return raw(decimal_text(angle));
}

JsonWriter& JsonWriter::value(Unit unit) {
    return value(unit_name(unit));
}

JsonWriter& JsonWriter::value(Timestamp time) {
    return value(time_text(time));
}

JsonWriter& JsonWriter::value(double number) {
    std::array<char, 32> digits{};
    const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr;
    return std::isfinite(number) ? raw({digits.data(), static_cast<std::size_t>(end - digits.data())}) : null();
}

JsonWriter& JsonWriter::value(const JsonValue& parsed) {
    using Kind = JsonValue::Kind;
    if (parsed.kind == Kind::string) {
        return value(parsed.text);
    }
    if (parsed.kind != Kind::array && parsed.kind != Kind::object) {
        return parsed.kind == Kind::null ? null() : raw(parsed.text);
    }
    const bool object = parsed.kind == Kind::object;
    open(object ? '{' : '[');
    for (const JsonValue& child : parsed.children) {
        (object ? key(child.key) : *this).value(child);
    }
    return close(object ? '}' : ']');
}

}  // namespace cutplan

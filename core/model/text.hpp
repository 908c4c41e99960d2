#pragma once

#include <string>
#include <string_view>

namespace cutplan {

/// One character of UTF-8 text. `bytes` is 0 where the text is not valid UTF-8.
struct CodePoint {
    char32_t value = 0;
    std::size_t bytes = 0;
};

CodePoint first_code_point(std::string_view text);
void append_utf8(std::string& text, char32_t code_point);
/// The offset of the first byte that is not valid UTF-8, or npos.
std::size_t find_invalid_utf8(std::string_view text);

/// Safe on one line of a terminal or a log: control characters, marks that turn the writing direction and broken
/// bytes are spelt out, as `\x1b` or `\u202e`.
std::string printable(std::string_view text);
/// A user's text for an error message: printable, in quotes, and cut short.
std::string in_quotes(std::string_view text);

/// Without white space at either end, no-break spaces included.
std::string_view trimmed(std::string_view text);
std::string ascii_lower(std::string_view text);

}  // namespace cutplan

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

/// A control character, or a mark that turns the writing direction.
bool is_control(char32_t code_point);
std::string hex_digits(char32_t value, int digits);

/// Trims an id, material or order name. Throws InputError, with an empty path, if that leaves it empty, too long, or
/// with a control character.
std::string parse_id(std::string_view text);
/// Free text, as it is. Throws likewise if it is too long.
std::string parse_label(std::string_view text);

/// Safe on one line of a terminal or a log: control characters, marks that turn the writing direction and broken
/// bytes are spelt out, as `\x1b` or `\u202e`.
std::string printable(std::string_view text);
/// A user's text for an error message: printable, in quotes, and cut short.
std::string in_quotes(std::string_view text);

/// Without white space at either end, no-break spaces included.
std::string_view trimmed(std::string_view text);
std::string ascii_lower(std::string_view text);

}  // namespace cutplan

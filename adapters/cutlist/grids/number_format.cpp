#include "adapters/cutlist/grids/number_format.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "adapters/cutlist/words/spelling.hpp"
#include "adapters/cutlist/words/vocabulary.hpp"
#include "core/model/length_text.hpp"
#include "core/model/time.hpp"

namespace cutplan {
namespace {

std::optional<double> stored_number(std::string_view text) {
    double value = 0;
    const char* end = text.data() + text.size();
    const auto read = std::from_chars(text.data(), end, value);
    return read.ptr == end && read.ec == std::errc{} ? std::optional{value} : std::nullopt;
}

/// A sheet holds binary floats, so 830.1 may stand there as 830.10000000000002, and a sum of tenths
/// as 11.999999999999998.
std::string without_float_noise(double value) {
    constexpr int true_digits = 12;
    std::array<char, 40> digits{};
    char* first = digits.data();
    return {first, std::to_chars(first, first + digits.size(), value, std::chars_format::general, true_digits).ptr};
}

bool is_digit_place(char letter) {
    return letter == '0' || letter == '#' || letter == '?';
}

}  // namespace

void NumberFormat::add_literal(std::string_view text) {
    std::vector<std::string> words = plain_words(text);
    words.emplace_back(trimmed(text));
    for (const std::string& word : words) {
        if (const std::optional<Unit> named = unit_word(word); named && unit.empty()) {
            unit = unit_name(*named);
        } else if (unit.empty() && (means(word, Meaning::mass) || means(word, Meaning::foreign_unit))) {
            unit = plain_key(word);
        }
    }
}

NumberFormat parse_number_format(std::string_view code) {
    NumberFormat format;
    std::string before;
    std::string after;
    bool in_number = false;
    for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
        std::string& literal = in_number ? after : before;
        const char letter = code[at];
        if (letter == '"' || letter == '[') {
            const std::size_t end = std::min(code.find(letter == '"' ? '"' : ']', at + 1), code.size());
            literal += letter == '"' ? code.substr(at + 1, end - at - 1) : "";
            at = end;
        } else if (letter == '\\' || letter == '_' || letter == '*') {
            literal += letter == '\\' ? code.substr(at + 1, 1) : "";
            ++at;
        } else if (ascii_lower(code.substr(at, 7)) == "general" || ascii_lower(code.substr(at, 8)) == "standard") {
            at += letter == 'G' || letter == 'g' ? 6 : 7;
            in_number = true;
        } else if (is_digit_place(letter)) {
            in_number = true;
            format.divisor = 1;
        } else if (letter == ',' && in_number && format.divisor < 1e9) {
            format.divisor *= 1000;
        } else if (letter == '/') {
            format.fraction = in_number;
        } else if (std::string_view{"dmyhsDMYHS"}.find(letter) != std::string_view::npos && !in_number) {
            format.date = true;
        } else if (letter != '.') {
            literal += letter;
        }
    }
    format.add_literal(after);
    format.add_literal(before);
    return format;
}

Cell number_cell(std::string_view value, const NumberFormat& format) {
    const bool as_stored = value.find('.') == std::string_view::npos && format.divisor == 1;
    const std::optional<double> number = as_stored ? std::nullopt : stored_number(value);
    return {joined(number ? without_float_noise(*number / format.divisor) : std::string{value}, format.unit),
            format.fraction ? Cell::Kind::fraction : Cell::Kind::number};
}

Cell date_cell(std::string_view value, bool from_1904) {
    using namespace std::chrono;
    constexpr double days_to_year_9999 = 2'900'000;
    const std::optional<double> count = stored_number(value);
    if (!count || !(*count >= 0 && *count < days_to_year_9999)) {
        return {std::string{value}, Cell::Kind::date};
    }
    const sys_days start = from_1904 ? sys_days{1904y / January / 1} : sys_days{1899y / December / 30};
    const seconds since{std::llround(*count * 86'400)};
    const std::string text = time_text(start + since);
    return {text.substr(0, since % days{1} == 0s ? 10 : 19), Cell::Kind::date};
}

}  // namespace cutplan

#include "adapters/cutlist/table/numbers.hpp"

#include <charconv>
#include <cmath>

#include "adapters/cutlist/account.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "adapters/cutlist/words/vocabulary.hpp"
#include "core/model/input_error.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

constexpr std::string_view all_digits = "0123456789";

std::size_t leading_digits(std::string_view text) {
    return std::min(text.find_first_not_of(all_digits), text.size());
}

bool starts_with_mark(std::string_view text) {
    return (text.starts_with('.') || text.starts_with(',')) && leading_digits(text.substr(1)) > 0;
}

char other_mark(char mark) {
    return mark == '.' ? ',' : '.';
}

std::string without_trailing_zeros(const std::string& number) {
    return decimal_text(parse_cost(number));
}

/// One number within a cell: runs of digits, and the point, comma or space before each but the first.
struct WrittenNumber {
    std::vector<std::string_view> groups;
    std::string marks;
    bool has_exponent = false;

    /// Takes it off the front of the text.
    WrittenNumber(std::string_view& text, bool apostrophes_group) {
        for (;;) {
            groups.push_back(text.substr(0, leading_digits(text)));
            text.remove_prefix(groups.back().size());
            const std::size_t gap = gap_before_thousands(text, apostrophes_group);
            if (gap == 0 && !starts_with_mark(text)) {
                break;
            }
            marks += gap == 0 ? text.front() : ' ';
            text.remove_prefix(std::max<std::size_t>(gap, 1));
        }
        has_exponent = text.starts_with('e') || text.starts_with('E');
        has_exponent = has_exponent && text.find_first_of(all_digits) < 3;
    }

    [[nodiscard]] std::size_t gap_before_thousands(std::string_view text, bool apostrophes_group) const {
        for (const std::string_view gap : {" ", "\u00A0", "\u202F", "\u2009", "'", "’"}) {
            const bool allowed = apostrophes_group || (gap != "'" && gap != "’");
            if (allowed && text.starts_with(gap) && leading_digits(text.substr(gap.size())) == 3 &&
                !text.substr(gap.size() + 3).starts_with('/')) {
                return gap.size();
            }
        }
        return 0;
    }

    /// The number in plain form if `decimal` is the decimal mark, or nothing if it cannot be.
    [[nodiscard]] std::optional<std::string> read_with(char decimal) const {
        const std::size_t thousands = marks.size() - (marks.ends_with(decimal) ? 1 : 0);
        std::string text{groups.front()};
        if (thousands > 0 && (text.empty() || text.size() > 3 || text.front() == '0' || has_exponent)) {
            return std::nullopt;
        }
        for (std::size_t index = 0; index < thousands; ++index) {
            if (marks[index] != marks.front() || marks[index] == decimal || groups[index + 1].size() != 3) {
                return std::nullopt;
            }
            text += groups[index + 1];
        }
        return thousands == marks.size() ? text : text + "." + std::string{groups.back()};
    }
};

/// Gives the text with each number in it replaced by what `read` makes of it.
template <class Read>
std::string with_numbers(std::string_view text, bool apostrophes_group, Read read) {
    constexpr std::size_t longest_number = 200;
    if (text.size() > longest_number) {
        return std::string{text};
    }
    const std::string narrow = narrowed(text);
    text = narrow;
    // A spreadsheet's sign for "this is text".
    text.remove_prefix(text.starts_with('\'') ? 1 : 0);
    std::string result;
    while (!text.empty()) {
        if (leading_digits(text) > 0 || starts_with_mark(text)) {
            result += read(WrittenNumber{text, apostrophes_group});
        } else {
            result += text.front();
            text.remove_prefix(1);
        }
    }
    return result;
}

/// Drops what stands before the first digit, or after the last, if `is_noise` says so.
template <class IsNoise>
std::string without_affixes(std::string_view text, IsNoise is_noise) {
    const std::size_t first = text.find_first_of(all_digits);
    if (first != std::string_view::npos) {
        const std::size_t end = text.find_last_of(all_digits) + 1;
        text = is_noise(trimmed(text.substr(end))) ? text.substr(0, end) : text;
        text.remove_prefix(is_noise(trimmed(text.substr(0, first))) ? first : 0);
    }
    return std::string{text};
}

bool is_currency(std::string_view text) {
    return is_among(text, "€ $ £ ¥ ₽ ₹ 円 元 R$ ,- .-") || means(text, Meaning::money);
}

/// For `3' 11-3/8"` and `47 3/8`.
std::optional<Figure> figure_of_length(const std::string& text) {
    if (text.find_first_of("/'\"\xC2\xE2") == std::string::npos && text.find("ft") == std::string::npos) {
        return std::nullopt;
    }
    try {
        const std::optional<Unit> unit = own_unit(text);
        const Unit read_in = unit.value_or(Unit::in);
        const auto nanometres = static_cast<double>(parse_length(text, read_in).nm());
        return Figure{nanometres / static_cast<double>(length_of(read_in).nm()), unit};
    } catch (const InputError&) {
        return std::nullopt;
    }
}

}  // namespace

NumberStyle::NumberStyle(const std::string& decimal, char separator) : separator_{separator} {
    if (!decimal.empty()) {
        given_ = decimal == "," || ascii_lower(decimal) == "comma" ? ',' : '.';
        if (!is_among(ascii_lower(decimal), "point dot . comma ,")) {
            throw InputError{"invalid", "--decimal", in_quotes(decimal) + " is not point or comma"};
        }
    }
}

void NumberStyle::learn_from(const Cell& cell) {
    if (cell.kind != Cell::Kind::text || cell.text.find_first_of(".,") == std::string::npos) {
        return;
    }
    with_numbers(cell.text, true, [this](const WrittenNumber& number) {
        const bool as_point = number.read_with('.').has_value();
        const bool as_comma = number.read_with(',').has_value();
        seen_point_ = seen_point_ || (as_point && !as_comma);
        seen_comma_ = seen_comma_ || (as_comma && !as_point);
        return "";
    });
}

template <class UsualMark>
std::string NumberStyle::plain(const Cell& cell, bool apostrophes_group, UsualMark usual_mark) const {
    if (cell.kind == Cell::Kind::date) {
        throw InputError{"invalid", "",
                         "is a date; a spreadsheet makes one of 3/8 or 12.5 unless the column is formatted as text"};
    }
    if (cell.is_number() || leading_digits(cell.text) == cell.text.size()) {
        return cell.text;
    }
    return with_numbers(cell.text, apostrophes_group, [&](const WrittenNumber& number) {
        const std::optional<std::string> as_point = number.read_with('.');
        const std::optional<std::string> as_comma = number.read_with(',');
        char mark = given_ != 0 ? given_ : (as_point ? '.' : ',');
        if (given_ == 0 && as_point && as_comma && as_point != as_comma) {
            mark = seen_point_ != seen_comma_ ? (seen_point_ ? '.' : ',') : (seen_point_ ? '\0' : usual_mark(number));
            if (mark == 0) {
                throw Doubted{{.question = in_quotes(cell.text) + " has two readings",
                               .choices = {{"for " + without_trailing_zeros(*as_point), {{"decimal", "point"}}},
                                           {"for " + without_trailing_zeros(*as_comma), {{"decimal", "comma"}}}}}};
            }
        }
        const std::optional<std::string>& read = mark == '.' ? as_point : as_comma;
        if (!read) {
            throw InputError{"invalid", "",
                             in_quotes(cell.text) + " is not a number" + (given_ == 0 ? "" : " with that --decimal")};
        }
        return *read;
    });
}

std::string NumberStyle::length(const Cell& cell, Unit unit) const {
    const bool imperial = unit == Unit::in || unit == Unit::ft;
    // Nobody cuts 1,250 m or 47,375 in, but a file that has no other habit of the mark's locale is not trusted.
    return plain(cell, !imperial, [&](const WrittenNumber& number) {
        const bool never_thousands = unit == Unit::m || imperial;
        if (number.marks == ".") {
            return never_thousands || (separator_ == ',' && number.groups.front().size() == 3) ? '.' : '\0';
        }
        return unit == Unit::m && separator_ == ';' ? ',' : '\0';
    });
}

std::string NumberStyle::quantity(const Cell& cell) const {
    // A quantity is whole, so `1,250` has one reading, and `1,000` still two.
    const auto usual_mark = [this](const WrittenNumber& number) {
        const char grouping = separator_ == ';' ? '.' : ',';
        return number.marks.front() == grouping && number.groups.back() != "000" ? other_mark(grouping) : '\0';
    };
    return without_affixes(plain(cell, true, usual_mark), is_piece_word);
}

std::string NumberStyle::cost(const Cell& cell) const {
    const auto usual_mark = [this](const WrittenNumber& number) {
        return separator_ == ',' && number.marks == "." ? '.' : '\0';
    };
    return without_affixes(plain(cell, true, usual_mark), [](std::string_view affix) { return is_currency(affix); });
}

std::optional<Figure> NumberStyle::figure(const Cell& cell) const {
    constexpr std::size_t longest_figure = 40;
    if (cell.kind == Cell::Kind::date || cell.text.size() > longest_figure) {
        return std::nullopt;
    }
    if (is_all_digits(cell.text)) {
        return Figure{std::strtod(cell.text.c_str(), nullptr)};
    }
    const std::string text = without_affixes(
        cell.is_number()
            ? cell.text
            : with_numbers(
                  cell.text, true,
                  [this](const WrittenNumber& number) {
                      const bool comma =
                          given_ != 0 ? given_ == ',' : (seen_point_ != seen_comma_ ? seen_comma_ : separator_ == ';');
                      const char likely = comma ? ',' : '.';
                      return number.read_with(likely).value_or(number.read_with(other_mark(likely)).value_or("?"));
                  }),
        [](std::string_view affix) { return !affix.empty() && (is_currency(affix) || is_piece_word(affix)); });
    Figure found;
    const char* const end = text.data() + text.size();
    const auto read = std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, found.value);
    if (!starts_as_number(text) || read.ec != std::errc{} || !std::isfinite(found.value)) {
        return starts_as_number(text) ? figure_of_length(text) : std::nullopt;
    }
    const std::string_view rest = trimmed({read.ptr, end});
    found.unit = rest.empty() ? std::nullopt : unit_word(rest);
    if (rest.empty() || found.unit || is_among(rest, "% ° m² m³ m2 m3") || means(rest, Meaning::mass)) {
        return found;
    }
    return figure_of_length(text);
}

bool starts_as_number(std::string_view text) {
    const std::string start = narrowed(text.substr(0, 12));
    const std::size_t digit = start.find_first_of(all_digits);
    return digit != std::string::npos && digit == start.find_first_not_of("+-.,'\" ");
}

}  // namespace cutplan

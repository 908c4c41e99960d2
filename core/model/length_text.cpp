#include "core/model/length_text.hpp"

#include <array>
#include <numeric>

#include "core/model/input_error.hpp"
#include "core/model/limits.hpp"

namespace cutplan {
namespace {

constexpr std::array<std::string_view, 5> unit_names{"mm", "cm", "m", "in", "ft"};
/// Other spellings, in the order of Unit.
constexpr std::array<std::string_view, 5> unit_spellings{
    " millimeter millimeters millimetre millimetres ", " centimeter centimeters centimetre centimetres ",
    " meter meters metre metres ", " inch inches zoll \" '' ″ ” “ ", " foot feet ' ′ ’ "};
constexpr std::int64_t billion = Cost::billionths_in_one;

bool is_decimal_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

bool skip_prefix(std::string_view& text, std::string_view prefix) {
    const bool found = text.starts_with(prefix);
    text.remove_prefix(found ? prefix.size() : 0);
    return found;
}

/// An exact number. Absurdly large ones are capped, far above every limit.
struct Ratio {
    Wide over = 0;
    Wide under = 1;

    [[nodiscard]] Wide times(std::int64_t scale) const { return (over * scale + under / 2) / under; }
};
constexpr Wide ratio_cap = Wide{billion} * billion * billion;

std::optional<std::int64_t> take_digits(std::string_view& text) {
    std::optional<std::int64_t> value;
    for (; !text.empty() && is_decimal_digit(text.front()); text.remove_prefix(1)) {
        value = std::min(value.value_or(0) * 10 + (text.front() - '0'), billion * 1000);
    }
    return value;
}

std::int64_t take_exponent(std::string_view& text) {
    std::string_view rest = text;
    if (!skip_prefix(rest, "e") && !skip_prefix(rest, "E")) {
        return 0;
    }
    const bool negative = !skip_prefix(rest, "+") && skip_prefix(rest, "-");
    const auto digits = take_digits(rest);
    if (!digits) {
        return 0;
    }
    text = rest;
    return negative ? -*digits : *digits;
}

Ratio shifted(Wide digits, std::int64_t exponent) {
    Ratio ratio{digits, 1};
    for (; exponent > 0 && ratio.over != 0 && ratio.over < ratio_cap; --exponent) {
        ratio.over *= 10;
    }
    for (; exponent < 0 && ratio.under < ratio_cap * billion; ++exponent) {
        ratio.under *= 10;
    }
    return ratio;
}

std::optional<Ratio> take_decimal(std::string_view& text) {
    Wide digits = 0;
    std::int64_t exponent = 0;
    bool any = false;
    for (bool point = false; !text.empty(); text.remove_prefix(1)) {
        if (text.front() == '.' && !point) {
            point = true;
        } else if (!is_decimal_digit(text.front())) {
            break;
        } else {
            any = true;
            const bool kept = digits < ratio_cap / 1000;
            digits = kept ? digits * 10 + (text.front() - '0') : digits;
            exponent += (kept ? 0 : 1) - (point ? 1 : 0);
        }
    }
    return any ? std::optional{shifted(digits, exponent + take_exponent(text))} : std::nullopt;
}

/// `3/8` or `⅜`. Leaves the text alone if neither starts it.
std::optional<Ratio> take_fraction(std::string_view& text) {
    constexpr std::array<std::string_view, 7> eighths{"⅛", "¼", "⅜", "½", "⅝", "¾", "⅞"};
    for (std::size_t index = 0; index < eighths.size(); ++index) {
        if (skip_prefix(text, eighths[index])) {
            return Ratio{static_cast<Wide>(index) + 1, 8};
        }
    }
    std::string_view rest = text;
    const auto over = take_digits(rest);
    const auto under = over && (skip_prefix(rest, "/") || skip_prefix(rest, "⁄")) ? take_digits(rest) : std::nullopt;
    // `113/8` is a mixed number that lost its space, and `1200/600` a pair of sizes: neither is safe to divide.
    if (!under || *over >= *under || *under > billion) {
        return std::nullopt;
    }
    text = rest;
    return Ratio{*over, *under};
}

/// A decimal number, a fraction, or a whole number and a fraction.
std::optional<Ratio> take_amount(std::string_view& text) {
    if (const auto fraction = take_fraction(text)) {
        return fraction;
    }
    const auto number = take_decimal(text);
    if (!number || number->under != 1 || number->over > billion) {
        return number;
    }
    std::string_view rest = trimmed(text);
    skip_prefix(rest, "-");
    rest = trimmed(rest);
    const auto fraction = take_fraction(rest);
    if (!fraction) {
        return number;
    }
    text = rest;
    return Ratio{number->over * fraction->under + fraction->over, fraction->under};
}

std::optional<Wide> nanometres_in(std::string_view text, Unit unit, bool after_feet) {
    const auto amount = take_amount(text);
    if (!amount) {
        return std::nullopt;
    }
    const std::size_t next = std::min({text.find_first_of("0123456789-"), text.size()});
    const std::string_view name = trimmed(text.substr(0, next));
    const std::optional<Unit> own = name.empty() ? unit : parse_unit(name);
    if (!own || (after_feet && own != Unit::in)) {
        return std::nullopt;
    }
    const Wide first = amount->times(length_of(*own).nm());
    text.remove_prefix(next);
    if (text.empty()) {
        return first;
    }
    skip_prefix(text, "-");
    const auto inches = !name.empty() && own == Unit::ft ? nanometres_in(trimmed(text), Unit::in, true) : std::nullopt;
    return inches ? std::optional{first + *inches} : std::nullopt;
}

/// Takes the sign off; true for a minus.
bool take_sign(std::string_view& text) {
    text = trimmed(text);
    return !skip_prefix(text, "+") && (skip_prefix(text, "-") || skip_prefix(text, "−"));
}

[[noreturn]] void refuse_number(std::string_view text, const std::string& cause, const char* code = "invalid") {
    throw InputError{code, "", in_quotes(text) + " " + cause};
}

Ratio signed_decimal(std::string_view text) {
    std::string_view rest = text;
    const bool negative = take_sign(rest);
    const auto number = take_decimal(rest);
    if (!number || !rest.empty()) {
        refuse_number(text, "is not a number");
    }
    return {negative ? -number->over : number->over, number->under};
}

std::string billionths_text(Wide billionths) {
    std::string digits;
    for (Wide left = billionths < 0 ? -billionths : billionths; left != 0 || digits.size() < 10; left /= 10) {
        digits.insert(digits.begin(), static_cast<char>('0' + static_cast<int>(left % 10)));
    }
    digits.insert(digits.size() - 9, ".");
    digits.erase(digits.find_last_not_of('0') + 1);
    if (digits.back() == '.') {
        digits.pop_back();
    }
    return billionths < 0 ? "-" + digits : digits;
}

constexpr std::int64_t nm_in_64th = length_of(Unit::in).nm() / 64;

bool shows_as_fraction(Length length, Unit unit) {
    return (unit == Unit::in || unit == Unit::ft) && length > Length{} && length.nm() % nm_in_64th == 0;
}

std::string inches_text(std::int64_t sixty_fourths) {
    const std::int64_t part = sixty_fourths % 64;
    std::string whole = std::to_string(sixty_fourths / 64);
    if (part == 0) {
        return whole;
    }
    const std::int64_t common = std::gcd(part, std::int64_t{64});
    return (whole == "0" ? "" : whole + " ") + std::to_string(part / common) + "/" + std::to_string(64 / common);
}

}  // namespace

std::string_view unit_name(Unit unit) {
    return unit_names.at(static_cast<std::size_t>(unit));
}

std::optional<Unit> parse_unit(std::string_view name) {
    std::string word = ascii_lower(trimmed(name));
    if (word.ends_with('.')) {
        word.pop_back();
    }
    for (std::size_t index = 0; index < unit_names.size() && word.find(' ') == std::string::npos; ++index) {
        if (word == unit_names[index] || unit_spellings[index].find(" " + word + " ") != std::string_view::npos) {
            return static_cast<Unit>(index);
        }
    }
    return std::nullopt;
}

Unit require_unit(std::string_view name) {
    const std::optional<Unit> unit = parse_unit(name);
    if (!unit) {
        refuse_number(name, "is not a unit: use mm, cm, m, in or ft");
    }
    return *unit;
}

Length parse_length(std::string_view text, Unit unit) {
    std::string_view rest = text;
    const bool negative = take_sign(rest);
    const auto nanometres = nanometres_in(rest, unit, false);
    if (!nanometres) {
        refuse_number(text, text.find(',') != std::string_view::npos
                                ? "is not a length: write it with a decimal point and no thousands separator"
                                : "is not a length such as 1250.5, 2.4 m or 47 3/8 in (units: mm, cm, m, in, ft)");
    }
    if (negative && *nanometres != 0) {
        refuse_number(text, "is negative", "out_of_range");
    }
    if (*nanometres > limits::max_length.nm()) {
        refuse_number(text, "is longer than the limit of " + readable_text(limits::max_length, Unit::m),
                      "out_of_range");
    }
    return Length::from_nm(static_cast<std::int64_t>(*nanometres));
}

Length parse_positive_length(std::string_view text, Unit unit) {
    const Length length = parse_length(text, unit);
    if (length == Length{}) {
        refuse_number(text, "must be more than zero", "out_of_range");
    }
    return length;
}

std::optional<Unit> own_unit(std::string_view text) {
    take_sign(text);
    if (!take_amount(text)) {
        return std::nullopt;
    }
    const std::size_t next = text.find_first_of("0123456789-");
    const std::optional<Unit> unit = parse_unit(text.substr(0, next));
    return unit == Unit::ft && next != std::string_view::npos ? Unit::in : unit;
}

Cost parse_cost(std::string_view text) {
    const Ratio number = signed_decimal(text);
    const Cost cost = Cost::from_billionths(number.times(billion));
    if (number.over < 0 || cost > limits::max_cost) {
        refuse_number(text, "must be from 0 to " + grouped_text(decimal_text(limits::max_cost)), "out_of_range");
    }
    return cost;
}

std::int64_t parse_whole(std::string_view text, std::int64_t least, std::int64_t most) {
    const Ratio number = signed_decimal(text);
    if (number.over % number.under != 0) {
        refuse_number(text, "is not a whole number");
    }
    const Wide value = number.over / number.under;
    if (value < least || value > most) {
        refuse_number(
            text, "must be from " + grouped_text(std::to_string(least)) + " to " + grouped_text(std::to_string(most)),
            "out_of_range");
    }
    return static_cast<std::int64_t>(value);
}

Surplus parse_surplus(std::string_view text) {
    const std::string word = ascii_lower(trimmed(text));
    if (word == "none" || word == "any") {
        return {.any = word == "any"};
    }
    std::string_view rest = word;
    const auto percent = take_decimal(rest);
    if (!percent || trimmed(rest) != "%" || percent->times(1) > 100'000) {
        refuse_number(text, R"(is not "none", "any" or a percentage such as "5%")");
    }
    return {.millionths = static_cast<std::int64_t>(percent->times(10'000))};
}

std::string surplus_text(Surplus surplus) {
    if (surplus.any) {
        return "any";
    }
    return surplus.millionths == 0 ? "none" : billionths_text(Wide{surplus.millionths} * 100'000) + "%";
}

std::string decimal_text(Length length, Unit unit) {
    return billionths_text(length < Length{} ? -Cost::of_length(Length{} - length, unit).billionths()
                                             : Cost::of_length(length, unit).billionths());
}

std::string decimal_text(Cost cost) {
    return billionths_text(cost.billionths());
}

std::string bare_text(Length length, Unit unit) {
    if (!shows_as_fraction(length, unit)) {
        return decimal_text(length, unit);
    }
    constexpr std::int64_t in_a_foot = std::int64_t{12} * 64;
    const std::int64_t steps = length.nm() / nm_in_64th;
    if (unit == Unit::in) {
        return inches_text(steps);
    }
    const std::string feet = steps < in_a_foot ? "" : std::to_string(steps / in_a_foot) + "'";
    return steps % in_a_foot == 0 ? feet : feet + (feet.empty() ? "" : " ") + inches_text(steps % in_a_foot) + "\"";
}

std::string readable_text(Length length, Unit unit) {
    const std::string bare = bare_text(length, unit);
    return unit == Unit::ft && shows_as_fraction(length, unit)
               ? bare
               : grouped_text(bare) + " " + std::string{unit_name(unit)};
}

std::string grouped_text(std::string decimal) {
    const std::size_t first = decimal.starts_with('-') ? 1 : 0;
    for (std::size_t end = std::min(decimal.find_first_not_of("0123456789", first), decimal.size()); end > first + 3;) {
        end -= 3;
        decimal.insert(end, ",");
    }
    return decimal;
}

}  // namespace cutplan

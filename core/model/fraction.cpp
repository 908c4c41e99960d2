#include "core/model/fraction.hpp"

#include <optional>

#include "core/model/input_error.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

/// Nothing unless `number` is from 0 to `whole`.
std::optional<Fraction> part_of(std::string_view number, std::int64_t whole) {
    try {
        const Wide billionths = parse_cost(number).billionths();
        const Wide all = Cost::whole(whole).billionths();
        if (billionths <= all) {
            return Fraction{static_cast<std::int64_t>(billionths * Fraction::millionths_in_one / all)};
        }
        return std::nullopt;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::optional<Fraction> percentage_in(std::string_view text) {
    return text.ends_with('%') ? part_of(text.substr(0, text.size() - 1), 100) : std::nullopt;
}

}  // namespace

Fraction parse_fraction(std::string_view text) {
    const std::string word{trimmed(text)};
    if (const auto fraction = word.ends_with('%') ? percentage_in(word) : part_of(word, 1)) {
        return *fraction;
    }
    throw InputError{"invalid", "", in_quotes(text) + " is not a share from 0 to 1, such as 0.8"};
}

std::string fraction_text(Fraction fraction) {
    return decimal_text(Cost::from_billionths(Wide{fraction.millionths} * 1'000));
}

Fraction parse_shortfall(std::string_view text) {
    const std::string word = ascii_lower(trimmed(text));
    if (const auto fraction = word == "none" ? Fraction{} : percentage_in(word)) {
        return *fraction;
    }
    throw InputError{"invalid", "", in_quotes(text) + R"( is not "none" or a percentage up to 100, such as "5%")"};
}

std::string shortfall_text(Fraction shortfall) {
    return surplus_text({.millionths = shortfall.millionths});
}

}  // namespace cutplan

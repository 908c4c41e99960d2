#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/model/cost.hpp"
#include "core/model/problem.hpp"
#include "core/model/text.hpp"

namespace cutplan {

std::string_view unit_name(Unit unit);
/// Takes `mm`, `cm`, `m`, `in` and `ft` in any case, spelt out (`inches`), or as marks (`"`).
std::optional<Unit> parse_unit(std::string_view name);
/// Throws InputError, with an empty path, for an unknown unit.
Unit require_unit(std::string_view name);

/// Reads `1250.5`, `1.2e3`, `2.4 m`, `47 3/8` or `3' 11-3/8"`; a bare number is in `unit`. Zero is allowed.
/// Throws InputError, with an empty path, for anything else, a negative length, or one above the limit.
Length parse_length(std::string_view text, Unit unit);
/// The same, but zero is refused too.
Length parse_positive_length(std::string_view text, Unit unit);
/// The unit that a length names in its own text: inches for `3' 11"`, nothing for a bare number.
std::optional<Unit> own_unit(std::string_view text);

/// Reads a plain decimal number. Throws like parse_length.
Cost parse_cost(std::string_view text);

/// Reads a whole number from `least` to `most`, also when written as `12.0` or `1e3`. Throws like parse_length.
std::int64_t parse_whole(std::string_view text, std::int64_t least, std::int64_t most);

/// Reads `none`, `any` or a percentage such as `2.5%`. Throws like parse_length.
Surplus parse_surplus(std::string_view text);
std::string surplus_text(Surplus surplus);

/// A plain decimal number in `unit`, valid as JSON: no trailing zeros, at most nine decimals.
std::string decimal_text(Length length, Unit unit);
std::string decimal_text(Cost cost);

/// For people, with the unit: `2,400 mm`, `47 3/8 in`.
std::string readable_text(Length length, Unit unit);
/// For people, where the unit stands elsewhere and parse_length must read it back: `2400`, `47 3/8`, `3' 11 3/8"`.
std::string bare_text(Length length, Unit unit);
/// A plain decimal number with its thousands set apart: `1,250.5`.
std::string grouped_text(std::string decimal);

}  // namespace cutplan

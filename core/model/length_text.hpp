#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/model/cost.hpp"

namespace cutplan {

std::string_view unit_name(Unit unit);
std::optional<Unit> parse_unit(std::string_view name);

/// Reads `1250.5`, `1.2e3`, `2.4 m`, `47 3/8` or `3' 11-3/8"`; a bare number is in `unit`. Zero is allowed.
/// Throws InputError, with an empty path, for anything else, a negative length, or one above the limit.
Length parse_length(std::string_view text, Unit unit);

/// Reads a plain decimal number. Throws like parse_length.
Cost parse_cost(std::string_view text);

/// A plain decimal number in `unit`, valid as JSON: no trailing zeros, at most nine decimals.
std::string decimal_text(Length length, Unit unit);
std::string decimal_text(Cost cost);

/// For people, with the unit: `2,400 mm`, `47 3/8 in`.
std::string readable_text(Length length, Unit unit);

}  // namespace cutplan

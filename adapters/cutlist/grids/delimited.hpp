#pragma once

#include <optional>
#include <string_view>

#include "adapters/cutlist/grids/grid.hpp"

namespace cutplan {

bool is_separator(char letter);

/// The separator that Excel's first line `sep=;` names.
std::optional<char> declared_separator(std::string_view text);

/// Splits UTF-8 text with any line ends into rows. Quotes follow RFC 4180, but one that cannot be
/// the start or end of a cell, such as an inch mark, is text. Throws InputError at the limits of a grid.
Grid split_delimited(std::string_view text, char separator);

}  // namespace cutplan

#pragma once

#include <string_view>

#include "adapters/cutlist/grids/grid.hpp"

namespace cutplan {

/// Splits UTF-8 text whose columns are lined up with spaces, as programs print their reports. A column ends where
/// every line of the table has a gap. Throws InputError at the limits of a grid.
Grid split_fixed_width(std::string_view text);

}  // namespace cutplan

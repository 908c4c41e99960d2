#pragma once

#include <string_view>

#include "adapters/cutlist/grid.hpp"

namespace cutplan {

/// Every worksheet of an .xlsx file, in order; at least one. Throws InputError.
std::vector<Grid> read_workbook(std::string_view bytes);

}  // namespace cutplan

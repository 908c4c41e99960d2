#pragma once

#include "adapters/cutlist/grids/archive.hpp"
#include "adapters/cutlist/grids/grid.hpp"

namespace cutplan {

bool is_workbook(const Archive& archive);
/// Every worksheet of an .xlsx file, in order; at least one. Throws InputError.
std::vector<Grid> read_workbook(Archive& archive);

}  // namespace cutplan

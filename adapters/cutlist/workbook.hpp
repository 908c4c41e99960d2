#pragma once

#include "adapters/cutlist/archive.hpp"
#include "adapters/cutlist/grid.hpp"

namespace cutplan {

bool is_workbook(const Archive& archive);
/// Every worksheet of an .xlsx file, in order; at least one. Throws InputError.
std::vector<Grid> read_workbook(Archive& archive);

}  // namespace cutplan

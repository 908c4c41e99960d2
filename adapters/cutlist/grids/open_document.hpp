#pragma once

#include "adapters/cutlist/grids/archive.hpp"
#include "adapters/cutlist/grids/grid.hpp"

namespace cutplan {

bool is_open_document(const Archive& archive);
/// Every sheet of an .ods file, in order; at least one. Throws InputError.
std::vector<Grid> read_open_document(Archive& archive);

}  // namespace cutplan

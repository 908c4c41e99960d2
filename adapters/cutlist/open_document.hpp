#pragma once

#include "adapters/cutlist/archive.hpp"
#include "adapters/cutlist/grid.hpp"

namespace cutplan {

bool is_open_document(const Archive& archive);
/// Every sheet of an .ods file, in order; at least one. Throws InputError.
std::vector<Grid> read_open_document(Archive& archive);

}  // namespace cutplan

#pragma once

#include "adapters/cutlist/header_search.hpp"

namespace cutplan {

/// Reads the list in a grid. Throws InputError with the faults of up to 20 rows; their paths lack the file's name.
CutList read_grid(const Grid& grid, const CutListOptions& options, const LayoutFlags& flags);

}  // namespace cutplan

#pragma once

#include "adapters/cutlist/account.hpp"
#include "adapters/cutlist/grids/grid.hpp"
#include "adapters/cutlist/table/layout_flags.hpp"

// From a file's text or sheets to the one grid that holds its list. Both throw InputError.
namespace cutplan {

Grid grid_of_text(std::string_view text, const CutListOptions& options, const LayoutFlags& flags);
/// `text with ";" between cells`
std::string text_format(const Grid& grid);

Grid chosen_sheet(std::vector<Grid> sheets, const CutListOptions& options, const LayoutFlags& flags,
                  std::vector<Fault>& warnings);

}  // namespace cutplan

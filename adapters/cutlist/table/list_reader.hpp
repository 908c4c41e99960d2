#pragma once

#include "adapters/cutlist/cut_list.hpp"
#include "adapters/cutlist/grids/grid.hpp"
#include "adapters/cutlist/table/layout_flags.hpp"
#include "adapters/cutlist/trade/trade_formats.hpp"

// Each fills a list and its account. They throw InputError for what ends the reading; its path lacks the file's name.
namespace cutplan {

void read_grid(const Grid& grid, const CutListOptions& options, const LayoutFlags& flags, const ListPurpose& purpose,
               CutList& list);
void read_parts(const std::vector<TradePart>& parts, const LayoutFlags& flags, const ListPurpose& purpose,
                CutList& list);

}  // namespace cutplan

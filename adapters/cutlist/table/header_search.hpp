#pragma once

#include "adapters/cutlist/grids/grid.hpp"
#include "adapters/cutlist/table/layout_flags.hpp"

namespace cutplan {

/// The row of a grid that is most like a header.
struct HeaderMatch {
    std::size_t index = 0;
    /// 0 if no row names a length; `sure_header` or more if it names a quantity too.
    std::size_t score = 0;
};

inline constexpr std::size_t sure_header = 20;

HeaderMatch find_header(const Grid& grid, const LayoutFlags& flags);

/// The column, from 0, that a flag names by number or by its header.
std::optional<std::size_t> column_called(const GridRow& header, const std::string& name);

/// A header with the row under it, if that only goes on with it: its units, or `ft` and `in` under `Length`.
std::optional<GridRow> two_row_header(const GridRow& header, const GridRow& below);

}  // namespace cutplan

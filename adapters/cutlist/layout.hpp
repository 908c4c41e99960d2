#pragma once

#include <span>

#include "adapters/cutlist/header_search.hpp"

namespace cutplan {

/// Where the list is in a grid, and what its columns hold.
struct Layout {
    /// Throws InputError if there is no length column, or a choice between two.
    Layout(const Grid& grid, const LayoutFlags& flags, std::vector<Fault>& warnings);

    [[nodiscard]] bool has(Field field) const { return columns.contains(field); }
    /// An empty cell where there is no such column.
    [[nodiscard]] const Cell& cell(const GridRow& row, Field field) const;
    /// `column 2 ("Length")`
    [[nodiscard]] std::string column_name(std::size_t column) const;
    /// `row 7, column 2 ("Length")`
    [[nodiscard]] std::string place(const GridRow& row, Field field) const;

    /// Empty where the flags number the columns of a list that has none.
    GridRow header;
    std::span<const GridRow> titles;
    std::span<const GridRow> body;
    /// Only materials, profiles and dimensions have more than one.
    std::map<Field, std::vector<std::size_t>> columns;
};

std::string row_name(const GridRow& row);

}  // namespace cutplan

#pragma once

#include "adapters/cutlist/table/list_table.hpp"

namespace cutplan {

/// A row that is no total and is not switched off.
struct SortedRow {
    enum class Kind {
        entry,
        /// With neither length nor quantity. It may head the rows below.
        note,
        /// With a quantity alone: a bought part, an assembly, or a slip.
        no_length,
    };

    const GridRow* row = nullptr;
    Kind kind = Kind::entry;
    /// Whether the header stands again under it.
    bool starts_table = false;
};

/// Makes the table's entries, with what the other rows say of their materials and numbers.
void apply_headings(ListTable& table, const std::vector<SortedRow>& rows);

}  // namespace cutplan

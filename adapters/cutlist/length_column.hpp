#pragma once

#include "adapters/cutlist/layout.hpp"
#include "adapters/cutlist/numbers.hpp"

namespace cutplan {

/// Reads lengths in the unit of the cell, or else of the row, the header, the flag, or millimetres.
class LengthColumn {
public:
    LengthColumn(const Layout& layout, const NumberStyle& style, std::optional<Unit> flag);

    /// Throws InputError, with an empty path.
    Length read(const GridRow& row);

    /// After the last row: sets the list's unit. Throws InputError if the list casts doubt on bare millimetres.
    void finish(CutList& list) const;

private:
    [[nodiscard]] std::optional<Unit> unit_of_row(const GridRow& row) const;

    const Layout& layout_;
    const NumberStyle& style_;
    std::optional<Unit> flag_;
    std::optional<Unit> header_;
    /// Why a bare number cannot be read, if so.
    std::string doubt_;
    std::set<Unit> named_;
    const GridRow* first_bare_ = nullptr;
};

}  // namespace cutplan

#pragma once

#include "adapters/cutlist/table/list_table.hpp"

namespace cutplan {

/// Reads lengths in the unit of the cell, or else of the row, the header, the options, or millimetres.
class LengthColumn {
public:
    explicit LengthColumn(ListTable& table);

    /// With what other columns add to it. Throws InputError, with an empty path.
    Length read(const GridRow& row);
    /// Of another column, in that one's unit or else the length's. Throws likewise.
    [[nodiscard]] Length read_other(const GridRow& row, const ListColumn& column) const;

    /// After the last row: sets the list's unit, and asks if the list casts doubt on bare millimetres.
    void finish(CutList& list) const;

private:
    [[nodiscard]] std::optional<Unit> unit_of_row(const GridRow& row) const;
    [[nodiscard]] std::string plain_text(const Cell& cell, Unit unit) const;
    void note_bare(const GridRow& row, const std::string& text);

    ListTable& table_;
    const ListColumn& column_;
    /// What the header has in place of a unit that we know.
    std::string odd_unit_;
    std::set<Unit> named_;
    const GridRow* first_bare_ = nullptr;
};

/// `--unit in` and so on.
std::vector<Choice> unit_choices(std::initializer_list<Unit> units);

}  // namespace cutplan

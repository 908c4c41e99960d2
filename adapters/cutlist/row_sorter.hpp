#pragma once

#include "adapters/cutlist/layout.hpp"
#include "adapters/cutlist/numbers.hpp"

namespace cutplan {

/// Tells the rows that ask for pieces from totals, notes, repeated headers and rows that are switched off.
class RowSorter {
public:
    RowSorter(const Layout& layout, const NumberStyle& style, char separator, bool rows_given,
              std::vector<Fault>& warnings);

    /// Call it for each row in turn. Throws InputError where the row could be either, or its cells have shifted.
    bool is_entry(const GridRow& row);

private:
    /// What a total row would show, with lengths taken as millimetres.
    struct Sums {
        std::size_t rows = 0;
        Wide quantity = 0;
        Wide length = 0;
        Wide length_times_quantity = 0;
    };
    struct Figures {
        std::optional<Wide> length;
        std::optional<Count> quantity;
    };

    [[nodiscard]] Figures figures_of(const GridRow& row) const;
    void check_cells_in_place(const GridRow& row) const;
    bool is_repeated_header(const GridRow& row);
    bool is_total(const GridRow& row, const Figures& figures);
    bool is_unnamed_total(const GridRow& row);
    [[nodiscard]] bool asks_for_nothing(const GridRow& row) const;
    bool is_note(const GridRow& row);
    [[nodiscard]] bool says(const GridRow& row, Field field, bool answer) const;
    void warn(const GridRow& row, std::string message);

    const Layout& layout_;
    const NumberStyle& style_;
    char separator_;
    bool rows_given_;
    std::vector<Fault>& warnings_;
    /// What an empty cell means in the `enabled` and `disabled` columns, where that is clear.
    std::map<Field, bool> blank_answers_;
    Sums all_;
    Sums since_total_;
    std::size_t last_with_length_ = 0;
    const GridRow* last_note_ = nullptr;
};

}  // namespace cutplan

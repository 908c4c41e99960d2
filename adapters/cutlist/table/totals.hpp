#pragma once

#include "adapters/cutlist/table/list_table.hpp"

namespace cutplan {

/// Knows totals and subtotals by their figures, with or without a word for them.
class TotalFinder {
public:
    explicit TotalFinder(ListTable& table);

    /// Call it for each row of the body in turn. Where it cannot tell, it asks, and answers true.
    bool is_total(const GridRow& row);
    /// For a row that counts towards the next total.
    void add(const GridRow& row);

private:
    struct Figures {
        std::optional<double> length;
        std::optional<double> quantity;
    };
    struct Sums {
        std::size_t rows = 0;
        double quantity = 0;
        double length = 0;
        double length_times_quantity = 0;

        void add(const Figures& figures);
        [[nodiscard]] bool has_quantity(const Figures& figures) const;
        [[nodiscard]] bool has_length(const Figures& figures) const;
        /// Whether each figure that the row has is a sum.
        [[nodiscard]] bool explain(const Figures& figures) const;
    };

    [[nodiscard]] const Figures& figures_of(const GridRow& row) const;
    [[nodiscard]] bool lacks_a_name(const GridRow& row, const GridRow& other) const;
    [[nodiscard]] bool sums_rows_below(const GridRow& row) const;
    bool is_named_total(const GridRow& row, const Cell& word, std::size_t summed);
    bool is_unnamed_total(const GridRow& row, std::size_t summed);
    bool ask(const GridRow& row, const std::string& question);

    ListTable& table_;
    std::vector<Figures> figures_;
    Sums all_;
    Sums since_total_;
    const GridRow* above_ = nullptr;
    std::size_t last_with_length_ = 0;
};

}  // namespace cutplan

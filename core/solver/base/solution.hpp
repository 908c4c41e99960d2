#pragma once

#include "core/solver/base/instance.hpp"

namespace cutplan::solver {

Size fill_of(const Instance& instance, const Layout& layout);

/// Whether one piece of the bin can be cut this way: fit, `min_fill`, `max_pieces` and `max_distinct`.
bool can_cut(const Instance& instance, int bin, const Layout& layout);

/// Pieces cut of each item.
std::vector<Count> production(const Instance& instance, const Solution& solution);

Price stock_price(const Instance& instance, const Solution& solution);
Count stock_count(const Solution& solution);

/// Joins runs of the same pattern and drops empty ones. Changes the order.
void merge_equal_runs(Solution& solution);

/// Whether every limit but `max_open_stacks` holds. Demand may be left uncut.
bool is_valid(const Instance& instance, const Solution& solution);

/// The objective; less is better, and earlier members weigh more.
struct Score {
    /// The length of the demand that is left uncut.
    double missing = 0;
    /// Stock and setups.
    Price price = 0;
    Count patterns = 0;
    double surplus = 0;
    /// Rests that are too short to keep.
    double scrap = 0;

    friend auto operator<=>(const Score&, const Score&) = default;
};

Score score_of(const Instance& instance, const Solution& solution);

}  // namespace cutplan::solver

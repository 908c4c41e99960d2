#pragma once

#include "core/solver/base/instance.hpp"

namespace cutplan::solver {

Size fill_of(const Instance& instance, const Layout& layout);

/// `count` may be negative.
void add_pieces(Layout& layout, int item, Count count);

/// Whether `remnant_value` gives any credit.
bool values_rests(const Instance& instance);

/// An item's length without the kerf.
inline double piece_length(const Instance& instance, std::size_t item) {
    return static_cast<double>(instance.items[item].size) - instance.kerf;
}

/// Pieces cut of each item.
std::vector<Count> production(const Instance& instance, const Solution& solution);

Price stock_price(const Instance& instance, const Solution& solution);
Count stock_count(const Solution& solution);

/// Joins runs of the same pattern and drops empty ones. Changes the order.
void merge_equal_runs(Solution& solution);

/// The instance with only that part of the demand that a solution cuts.
Instance covered_by(Instance instance, const Solution& solution);

/// The objective; less is better, and earlier members weigh more.
struct Score {
    /// The length that the items lack of their least.
    double below_least = 0;
    /// The length of the demand that is left uncut.
    double missing = 0;
    /// Stock and setups, less the credit for remnants.
    Price price = 0;
    Count patterns = 0;
    double surplus = 0;
    /// Rests that are too short to keep.
    double scrap = 0;

    friend auto operator<=>(const Score&, const Score&) = default;
};

Score score_of(const Instance& instance, const Solution& solution);

}  // namespace cutplan::solver

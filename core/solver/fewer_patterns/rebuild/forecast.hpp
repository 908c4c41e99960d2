#pragma once

#include <cstdint>
#include <span>

#include "core/solver/base/budget.hpp"
#include "core/solver/pattern/part.hpp"

namespace cutplan::solver {

/// Tells from their repeats alone whether some runs could cut a part from its first source. Each quantity must be a sum
/// of repeats, with a piece in a pattern for each term, and one stock of each run must have room for all these pieces.
class Forecast {
public:
    /// Whether the part's quantities are small enough for the tables.
    static bool can_hold(const Part& part);

    /// The other calls are about what this part still needs.
    void follow(const Part& part, Budget& budget);

    /// Prepares `pieces_for` for runs of these repeats.
    void tabulate(std::span<const Count> repeats, Budget& budget);

    /// The fewest pieces that cut `quantity` of a need, and a fraction for their surplus; many if none do.
    [[nodiscard]] double pieces_for(const Need& need, Count quantity) const;

    /// In stock: what the fewest pieces fill, and what the highest repeats lack to be filled. Repeats, which must fall,
    /// are hardly worth trying if this is above their number.
    double crowding(std::span<const Count> repeats, Budget& budget);

private:
    /// The table that allows as much surplus as the need can have, or up to half less.
    [[nodiscard]] std::size_t table_for(const Need& need) const;
    [[nodiscard]] std::size_t cell_of(std::size_t table, Count quantity) const;

    double capacity_ = 0;
    /// In stock.
    double slack_ = 0;
    /// What one surplus piece counts.
    double surplus_piece_ = 0;
    /// A run takes fewer than twice so many pieces of one need.
    Count most_count_ = 0;
    /// For each open need: its place in the tables, and its size in stock.
    std::vector<std::pair<std::size_t, float>> open_;
    /// By repeat: the material, in stock, of the needs that a run of that repeat can take.
    std::vector<double> supply_;
    std::size_t tables_ = 0;
    std::size_t width_ = 0;
    /// A spare row, and then tables by quantity that allow 0, 1, 3, 7 and so on surplus pieces; all between margins.
    std::vector<std::int16_t> cells_;
};

}  // namespace cutplan::solver

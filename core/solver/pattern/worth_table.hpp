#pragma once

#include <algorithm>
#include <span>

#include "core/solver/base/budget.hpp"
#include "core/solver/pattern/room.hpp"

namespace cutplan::solver {

/// An item as the knapsack sees it.
struct Candidate {
    int item = 0;
    Size size = 0;
    Count most = 0;
    double worth = 0;
    /// Worth for each step of size.
    double density = 0;
};

/// An upper bound on what the candidates from a given one on can add to a pattern, by dynamic programming. Where the
/// capacity has too many steps, sizes are rounded down to coarser ones, which keeps the bound true.
class WorthTable {
public:
    /// The limit that the table keeps track of beside the size.
    enum class Counting { nothing, pieces, lengths };

    struct Shape {
        Size capacity = 0;
        /// The most size that a pattern may leave unused.
        Size most_unused = 0;
        Count most_pieces = 0;
        Counting counting = Counting::nothing;
        Count counted_limit = 0;
        Count most_cells = 0;
    };

    void build(std::span<const Candidate> candidates, const Shape& shape, Budget& budget);

    [[nodiscard]] double bound(std::size_t first, const Room& room) const {
        const Count counted = counting_ == Counting::pieces ? room.pieces : room.lengths;
        const auto layer = static_cast<std::size_t>(std::min(counted, static_cast<Count>(layers_) - 1));
        return cells_[(std::min(first, last_row_) * layers_ + layer) * width_ + place_of(room.space, shift_)];
    }

private:
    double* row(std::size_t first, std::size_t layer) { return &cells_[(first * layers_ + layer) * width_]; }
    Count add_any_count(const Candidate& candidate, const double* without, double* with);
    Count add_candidate(const Candidate& candidate, std::size_t first);

    std::vector<double> cells_{};
    std::vector<double> spare_row_{};
    Counting counting_ = Counting::nothing;
    std::size_t last_row_ = 0;
    std::size_t layers_ = 1;
    std::size_t width_ = 1;
    int shift_ = 0;
};

}  // namespace cutplan::solver

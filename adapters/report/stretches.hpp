#pragma once

#include <vector>

#include "core/model/plan.hpp"

namespace cutplan {

/// A stretch of the bar that a pattern is drawn as.
struct Stretch {
    enum class Kind { trim, pieces, scrap, remnant };

    Kind kind = Kind::trim;
    Length start{};
    /// Of one piece, for pieces.
    Length length{};
    /// Only for pieces, as is all that follows.
    const Cut* cut = nullptr;
    /// From the start of one of them to that of the next.
    Length pitch{};
    /// Of the first with the piece before it, of each with the next, and of the last with the piece after it.
    Length overlap_before{};
    Length overlap_within{};
    Length overlap_after{};
    /// Where the next piece or the rest starts.
    Length next_start{};

    [[nodiscard]] Length overlap_at_start(Count piece) const { return piece == 0 ? overlap_before : overlap_within; }
    [[nodiscard]] Length overlap_at_end(Count piece) const {
        return piece + 1 == cut->count ? overlap_after : overlap_within;
    }
};

/// They point into `pattern`.
std::vector<Stretch> stretches_of(const Pattern& pattern, const Machine& machine);
Length longest_stock(const Plan& plan);

}  // namespace cutplan

#pragma once

#include <algorithm>
#include <optional>

#include "core/model/cost.hpp"
#include "core/model/ends.hpp"
#include "core/model/fraction.hpp"

namespace cutplan {

/// What a saw or slitter can do. An absent limit does not bind.
struct Machine {
    Length kerf{};
    Length trim_start{};
    Length trim_end{};
    std::optional<Count> max_pieces{};
    std::optional<Count> max_distinct{};
    std::optional<Length> max_waste{};
    Count min_repeat = 1;
    std::optional<Count> max_open_stacks{};
    std::optional<Length> min_remnant{};
    Cost setup_cost{};
    /// The share of its stock's price for each length that a remnant is credited with, in the cost that is lowered.
    Fraction remnant_value{};
    /// The steepest end that it cuts, to either side and in either plane.
    std::optional<Angle> max_angle{};
    /// The most cuts in a pattern with a slanted end. The daemon sets it to what a job holds.
    std::optional<Count> max_cuts{};

    friend bool operator==(const Machine&, const Machine&) = default;

    [[nodiscard]] constexpr bool can_cut(const Ends& ends) const { return !max_angle || ends.steepest() <= *max_angle; }

    /// What is left of the stock after both trims; negative if they exceed it.
    [[nodiscard]] constexpr Length usable(Length stock) const { return stock - trim_start - trim_end; }

    /// The fit rule for `pieces` square pieces that add up to `total`: the last one needs no kerf.
    [[nodiscard]] constexpr bool fits(Length stock, Length total, Count pieces) const {
        return total + kerf * (pieces - 1) <= usable(stock);
    }

    [[nodiscard]] constexpr Length rest(Length stock, Length total, Count pieces) const {
        return std::max(Length{}, usable(stock) - total - kerf * pieces);
    }

    [[nodiscard]] constexpr bool is_remnant(Length rest_length) const {
        return min_remnant && rest_length > Length{} && rest_length >= *min_remnant;
    }
};

}  // namespace cutplan

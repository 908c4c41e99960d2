#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "core/model/problem.hpp"
#include "core/solver/base/measure.hpp"

/// The problem as the algorithms see it: small whole numbers, one item for each length, no kerf and no trims.
namespace cutplan::solver {

/// A length plus one kerf, in steps of the common divisor of all such sums.
using Size = Measure<struct SizeSteps>;
/// For the sizes of many pieces together, which can pass 64 bits.
using WideSize = Measure<SizeSteps, Wide>;

inline constexpr Size endless_size{unlimited};

/// A cost in steps of the common divisor of the stock costs, so stock prices and their sums are whole numbers.
using Price = double;

constexpr Count divide_up(Count count, Count divisor) {
    return (count + divisor - 1) / divisor;
}

constexpr Count divide_up(Size size, Size divisor) {
    return divide_up(size.units(), divisor.units());
}

/// For tables by size, in which each place stands for 2 to the power of `shift` steps.
constexpr std::size_t place_of(Size size, int shift) {
    return static_cast<std::size_t>(size.units() >> shift);
}

/// Whether a count began as `unlimited`, whatever has been taken from it since.
constexpr bool is_endless(Count count) {
    return count > unlimited / 2;
}

constexpr bool is_endless(Size size) {
    return is_endless(size.units());
}

/// Sums of doubles are moved by this share to their safe side, so that rounding never makes a bound too high.
inline constexpr double rounding_margin = 1e-12;

struct Slant;

struct Item {
    Size size = 0;
    Count demand = 0;
    /// The most pieces that may be cut: `demand` without surplus, `unlimited` with any.
    Count most = 0;
    /// So many pieces of the demand may stay uncut, and the item still has its least.
    Count tolerance = 0;
    /// Set for all items or for none. With it, `size` is only the least that a piece takes.
    const Slant* slant = nullptr;
};

/// One kind of stock. A pattern fits when its sizes add up to between `min_fill` and `capacity`.
struct Bin {
    Size capacity = 0;
    /// From `max_waste`; 0 without it.
    Size min_fill = 0;
    Count available = unlimited;
    Price price = 0;
    /// A pattern that fills no more than this leaves a remnant; negative if none can.
    Size remnant_fill = -1;
    /// From `remnant_value`: what all of it would be credited with as a remnant, and each step of size. Their few
    /// digits keep sums of them exact.
    float whole_credit = 0;
    float step_credit = 0;

    [[nodiscard]] constexpr Price credit_at(Size fill) const {
        return fill <= remnant_fill ? std::max(0.0, whole_credit - static_cast<double>(fill) * step_credit) : 0;
    }
};

/// The limits on a pattern that hold for every bin. Generators know them only through a Room.
struct PatternLimits {
    Count max_pieces = unlimited;
    Count max_distinct = unlimited;
};

struct Instance {
    /// By falling size. Each fits at least one bin, and only those with slants can be of one size.
    std::vector<Item> items{};
    std::vector<Bin> bins{};
    PatternLimits limits{};
    Count min_repeat = 1;
    Count max_open_stacks = unlimited;
    /// For each item, the first one of its length, with which it shares a stack. Empty if no two have one length.
    std::vector<int> stack_of{};
    Price setup_price = 0;
    /// The kerf in steps of size: a piece's own length is its size less this.
    double kerf = 0;
    /// The most cells of a pricer's table. Where several are held at a time, fewer keep the memory small.
    Count table_cells = 1 << 20;
};

struct Entry {
    int item = 0;
    Count count = 0;

    friend auto operator<=>(const Entry&, const Entry&) = default;
};

/// What one piece of stock is cut into: entries by rising item, each with a count above zero.
using Layout = std::vector<Entry>;

/// A pattern and how often it runs.
struct Run {
    int bin = 0;
    Layout layout{};
    Count repeat = 0;

    friend auto operator<=>(const Run&, const Run&) = default;
};

/// May cut less than the demand, never more than an item's `most` or a bin's `available`.
using Solution = std::vector<Run>;

}  // namespace cutplan::solver

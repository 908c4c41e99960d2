#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/model/shape.hpp"
#include "core/solver/base/instance.hpp"

namespace cutplan::solver {

/// The ends of the pieces of one shape, in a problem that has slanted ones. Its sizes are nanometres.
///
/// An item's size is its length and a share for each end, such that no joint takes less than the shares that meet in
/// it. So sums of sizes stay true bounds, and all that the order on the stock adds to them is never negative.
struct Slant {
    struct End {
        Face face{};
        Size share = 0;
        /// What it adds as the first or the last end on the stock.
        Size at_edge = 0;
    };
    struct Way {
        Ends ends{};
        End start{};
        End end{};
    };
    /// What is the same for all shapes of a problem.
    struct Saw {
        /// What the capacity of a bin has beyond its usable length.
        Size edges = 0;
        Size widest_blade = 0;
        /// From `max_waste`.
        Size most_rest = endless_size;
    };

    int number = 0;
    /// The shape's own way first.
    std::vector<Way> ways{};
    /// Of both ends, in every way.
    Size share = 0;
    /// Each of its ways is allowed upside down, too.
    bool rolls = false;
    Saw saw{};
};

/// Items point into it.
using Slants = std::vector<std::unique_ptr<Slant>>;

/// One for each shape. `shortest` holds the least length of each, and keeps every size above zero.
Slants make_slants(std::span<const Shape> shapes, std::span<const Length> shortest, const Machine& machine);

}  // namespace cutplan::solver

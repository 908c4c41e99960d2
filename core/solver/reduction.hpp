#pragma once

#include <cstddef>
#include <vector>

#include "core/solver/base/instance.hpp"
#include "core/solver/pattern/slants.hpp"

namespace cutplan::solver {

/// A problem in the algorithms' terms, and the way back.
struct Reduction {
    Instance instance{};
    /// For each item, the places of its lines in the problem, the most urgent first.
    std::vector<std::vector<std::size_t>> lines_of_item{};
    /// For each bin, the place of its stock in the problem.
    std::vector<std::size_t> stock_of_bin{};
    /// The cost of one step of price.
    Cost price_step{};
    /// The problem's `start`, if it can be cut as it stands; else empty.
    Solution start{};
    /// For each line of the problem.
    std::vector<Shape> shapes{};
    Slants slants{};
    /// The instance allows every pattern that the problem does, so a bound on it is one on the problem.
    bool is_exact = true;
};

/// Without nesting, slanted pieces count by their overall lengths, with the widest blade of the problem as the kerf.
enum class Nesting { allowed, none };

/// Leaves out the stock that can hold nothing, and the lines that no stock can hold or that are too steep.
Reduction reduce(const Problem& problem, Nesting nesting = Nesting::allowed);

}  // namespace cutplan::solver

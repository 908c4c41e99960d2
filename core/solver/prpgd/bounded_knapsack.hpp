#pragma once

#include "core/solver/base/budget.hpp"
#include "core/solver/base/instance.hpp"

namespace cutplan::solver::paper {

/// An item that the knapsack may take, up to `bound` times.
struct Offer {
    int item = 0;
    Size size = 0;
    Count bound = 0;
    Count residual = 0;
};

/// The paper's knapsack: a piece is worth its size, or its size squared if it is longer than half the capacity. Of
/// equally good layouts a table gives the one with most of the items nearest to being finished, and branch and bound
/// the one with most of the longest.
///
/// `offers` are by falling size, each with a bound above zero. The result is exact unless the capacity is too large for
/// a table and branch and bound needs more than `effort`; it is empty only if nothing fits.
Layout best_layout(std::vector<Offer> offers, Size capacity, Work effort, Budget& budget);

}  // namespace cutplan::solver::paper

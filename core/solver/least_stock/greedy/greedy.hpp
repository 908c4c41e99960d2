#pragma once

#include "core/solver/base/budget.hpp"
#include "core/solver/pattern/remainder.hpp"

namespace cutplan::solver {

struct GreedyStyle {
    /// The backtracking allowed for each pattern; with none, this is first fit decreasing.
    Count steps = 0;
    /// Begin with the patterns that can run most often, as long as they waste little.
    bool high_repeats_first = false;
    /// A pattern is good enough if it wastes this share of what the material bound leaves for each stock.
    double waste_share = 0;
};

/// The remainder's runs, and more for as much of the rest as it finds. Once the budget is exhausted it stops
/// backtracking, and finishes within milliseconds.
Solution finish_greedily(const Instance& instance, Remainder remainder, const GreedyStyle& style, Budget& budget);

/// The bins that have stock left, those with the least price for their capacity first.
std::vector<int> bins_by_rate(const Instance& instance, const Remainder& remainder);

}  // namespace cutplan::solver

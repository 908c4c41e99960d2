#pragma once

#include <vector>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/instance.hpp"
#include "core/solver/base/random.hpp"
#include "core/solver/linear_program.hpp"

namespace cutplan::solver {

/// The least stock of an instance with one bin if repeats could be fractions, by Gilmore and Gomory's column generation
/// with no more pieces of an item in a pattern than are wanted. A lower bound on it if the budget runs out first.
double relaxed_stock(Instance instance, Budget& budget, const LpFactory& make_lp);

struct LeastCost {
    Solution solution{};
    /// No solution that cuts all the demand has a lower stock price. Never above the price of `solution`.
    Price bound = 0;
    /// What a piece of each item is worth; never negative. The pieces of any pattern, counted up to each item's demand,
    /// are worth no more than its bin's price plus its bin's dual.
    std::vector<double> duals{};
    /// The premium on each bin that runs out; never negative, and 0 for an unlimited bin.
    std::vector<double> bin_duals{};
    /// It is not proven that some of the demand cannot be cut.
    bool may_be_complete = true;
};

/// Cuts as much of the demand, by length, as it can, and that at the least stock price. Honours every limit but
/// `max_open_stacks`, and ignores `setup_price`. The solution is valid and no worse than `start`, whatever the budget.
/// Returns as soon as it meets the bound, or once more effort is unlikely to pay.
LeastCost least_cost(const Instance& instance, const Solution& start, Budget& budget, Random& random);

}  // namespace cutplan::solver

#pragma once

#include <functional>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/instance.hpp"
#include "core/solver/base/move_tally.hpp"
#include "core/solver/linear_program.hpp"

namespace cutplan::solver {

struct SearchOptions {
    unsigned threads = 1;
    std::uint64_t seed = 1;
    /// Hears of the best solution so far, on the calling thread.
    std::function<void(const Solution&)> on_progress{};
    /// If given, what the moves do is added here.
    MoveTallies* tallies = nullptr;
};

struct Found {
    /// Valid, and within `max_open_stacks` by fits_open_stacks.
    Solution solution{};
    /// No solution that cuts all the demand has a lower stock price.
    Price bound = 0;
};

/// The best solution by Score that the budget finds; never worse than a `start` that keeps to all limits.
Found search(const Instance& instance, const Solution& start, const SearchOptions& options, Budget& budget,
             const LpFactory& make_lp);

/// The cheapest solutions found for ever fewer runs, the first of them at the least stock. Ignores `setup_price`
/// and the credit for remnants.
std::vector<Found> search_front(const Instance& instance, const Solution& start, const SearchOptions& options,
                                Budget& budget, const LpFactory& make_lp);

}  // namespace cutplan::solver

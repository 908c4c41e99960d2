#pragma once

#include "core/solver/least_stock/least_cost.hpp"

namespace cutplan::solver {

/// Where the search for fewer patterns begins: the least stock that was found within all limits.
struct Opening {
    Solution solution{};
    /// The instance, with no more demand than `solution` cuts.
    Instance covered{};
    Price bound = 0;
    std::vector<double> duals{};
    std::vector<double> bin_duals{};
    /// No solution has a lower price with setups, or fewer patterns at that price.
    bool proven = false;
};

Opening open_search(const Instance& instance, const Solution& start, std::uint64_t seed, Budget& budget);

/// PRPGD's construction, if the budget is enough for its relaxation and it keeps to all limits; else empty.
Solution paper_start(const Instance& instance, Budget& budget, const LpFactory& make_lp);

}  // namespace cutplan::solver

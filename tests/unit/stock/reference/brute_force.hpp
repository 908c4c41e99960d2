#pragma once

#include <functional>
#include <vector>

#include "core/model/problem.hpp"

/// The best plan of a tiny case, found by trying everything. It shares no code with the planner.
namespace cutplan::brute_force {

struct Wanted {
    double length = 0;
    Count quantity = 0;
    Count most = 0;
    /// More pieces than this fit no stock.
    Count most_in_pattern = 0;
};

struct Supply {
    double cost = 0;
    Count quantity = unlimited;
};

struct Case {
    std::vector<Wanted> lengths{};
    std::vector<Supply> stock{};
    /// Whether a stock can be cut into so many pieces of each length.
    std::function<bool(std::size_t stock, const std::vector<Count>& pieces)> can_cut{};
    Count min_repeat = 1;
    Count max_open_stacks = unlimited;
    double setup_cost = 0;
};

struct Best {
    double missing = 0;
    /// Of stock and setups.
    double cost = 0;
    Count patterns = 0;

    friend auto operator<=>(const Best&, const Best&) = default;
};

Best solve(const Case& tiny);

/// Calls `visit` with each pattern that can be cut.
void for_each_pattern(const Case& tiny, const std::function<void(std::size_t, const std::vector<Count>&)>& visit);

}  // namespace cutplan::brute_force

#pragma once

#include <vector>

#include "tests/benchmarks/week/rule.hpp"

namespace cutplan::week {

inline constexpr Length bar = Length::from_mm(6000);

/// Orders by the moment at which they arrive.
using Arrivals = std::map<Timestamp, std::vector<Order>>;

/// With `known_ahead`, the same orders are all there at the start, with no rush among them.
Arrivals random_week(unsigned seed, Count orders, bool known_ahead);

/// Three unequal saws, with their true times stated.
ShopSettings three_saws();

struct Totals {
    Count bars = 0;
    Count changeovers = 0;
    Length product{};
    Length remnants_left{};
    Count late_orders = 0;
    /// While any order is open, summed over the saws.
    Duration idle{};
    Announcements announcements{};
    /// From arrival to completion.
    std::vector<Duration> rush_times{};
    /// Between an order's first `ready_at` and its completion.
    std::vector<Duration> estimate_errors{};
};

/// Plays the orders to their end on `three_saws`, whose every step takes up to a fifth more or less than it should.
void play_week(Rule& rule, const Arrivals& arrivals, unsigned seed, Totals& totals);

}  // namespace cutplan::week

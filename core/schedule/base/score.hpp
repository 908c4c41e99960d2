#pragma once

#include <compare>
#include <vector>

#include "core/schedule/base/lateness.hpp"

namespace cutplan::schedule {

/// What no saving makes up for.
struct Faults {
    /// Broken limits. A schedule that is given out has none.
    int breaches = 0;
    /// What cannot always be helped: work ahead of a higher priority, or a run or stack that was begun earlier and
    /// is not finished within the limits.
    int lapses = 0;

    friend auto operator<=>(const Faults&, const Faults&) = default;
};

/// The objective, most weighty first.
struct Score {
    Faults faults{};
    /// Stock, setups and lateness.
    Price cost = 0;
    /// When each priority above the lowest is done, summed.
    Time rush{};
    /// Of the last run, with what the tightest order's margin counts for.
    Time end{};
    Count changeovers = 0;
};

/// Less is better. Costs and times that differ only by rounding are equal.
std::weak_ordering compare(const Score& a, const Score& b);

/// Turns a schedule into one smooth figure that leads the search towards a good score.
struct Guide {
    /// For each hour that a machine works, and that the last one ends later.
    Price time_price = 0;
    /// Rewards waste that gathers on few stock pieces, from where one can be saved.
    double gathering = 0;
    LateCurve curve{};

    friend bool operator==(const Guide&, const Guide&) = default;
};

}  // namespace cutplan::schedule

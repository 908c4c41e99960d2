#pragma once

#include <vector>

#include "core/schedule/base/run.hpp"

namespace cutplan::schedule {

/// What lies before and after the runs of one machine that are being looked at.
struct Edge {
    Time clock{};
    int material = none;
    std::uint64_t pattern = 0;
    /// How often that pattern has run without a break.
    Count unbroken = 0;
    /// Those that are begun.
    std::vector<int> stacks{};
    /// The material that people have been told comes next.
    int announced = none;

    /// The run that follows, if any, and the working time of all that follows.
    const Run* next = nullptr;
    Time tail{};
    /// What each hour of delay costs the late orders that follow, and the clock beyond which more of them are late.
    Price tail_price = 0;
    Time latest_end = never;
};

/// The part of a schedule that is being judged: all of it, or a window of time.
struct Frame {
    /// One for each machine.
    std::vector<Edge> edges{};
    /// The orders that end within it.
    std::vector<int> orders{};
    /// Counts the margin of the tightest order among the things that break a tie in cost.
    bool keep_margin = false;
};

/// The whole schedule, from what is on the machines now.
Frame whole_frame(const Instance& instance, bool keep_margin);

}  // namespace cutplan::schedule

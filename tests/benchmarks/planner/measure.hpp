#pragma once

#include <optional>
#include <string>

#include "core/solver/planner.hpp"

namespace cutplan::benchmarks {

/// Problems that share a row of the table.
struct Group {
    std::string name{};
    std::vector<Problem> problems{};
};

struct Trial {
    Method method = Method::search;
    std::optional<double> time_limit{};
    std::optional<Cost> setup_cost{};
};

/// For a plan that begins now.
PlanOptions options_for(const Trial& trial);

/// Means over a group, but for the peak.
struct Figures {
    double stock = 0;
    double patterns = 0;
    double seconds = 0;
    double peak_megabytes = 0;
    /// The method cannot honour a limit of some problem.
    bool refused = false;
};

/// Plans each group on one thread in a process of its own, so that the peak is that group's; `jobs` at a time.
std::vector<Figures> measure(const std::vector<Group>& groups, const Trial& trial, unsigned jobs);

Figures overall(const std::vector<Figures>& rows);

}  // namespace cutplan::benchmarks

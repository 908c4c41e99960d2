#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>
#include <vector>

#include "core/model/plan.hpp"
#include "core/model/problem.hpp"
#include "core/solver/base/move_tally.hpp"
#include "core/solver/linear_program.hpp"

namespace cutplan {

/// The best plan so far, for a progress display.
struct SearchProgress {
    Count stock_used = 0;
    Count patterns = 0;
};

struct PlanOptions {
    Method method = Method::search;
    /// With a deadline the search runs until then. Without, it does a fixed amount of work, and the same problem and
    /// seed give the same plan on every run and with any number of threads.
    std::optional<std::chrono::steady_clock::time_point> deadline{};
    /// Scales that fixed amount of work; 1 is about a second for 40 lengths.
    double effort = 1;
    /// Replaces that amount, for a caller that hands on a share of a Budget of its own.
    std::optional<solver::Work> work{};
    unsigned threads = 1;
    std::uint64_t seed = 1;
    /// Once this is true, the best plan so far is returned at once.
    const std::atomic<bool>* stop = nullptr;
    /// Called on the calling thread, now and then.
    std::function<void(const SearchProgress&)> on_progress{};
    /// At equal cost, counted stock is used before stock that never runs out: with this, even for more patterns.
    bool counted_first = false;
    /// If given, what each move of the search does is added here.
    solver::MoveTallies* tallies = nullptr;
};

/// Plans as much of the problem as can be planned. The result has passed check_plan.
/// Throws InputError for a limit that the method cannot honour.
Plan plan_cutting(const Problem& problem, const PlanOptions& options, const LpFactory& make_lp);

/// First fit decreasing: at once, within every limit of the machine, and with no claim to be good.
Plan plan_at_once(const Problem& problem);

/// The trade-off between stock and changeovers: each next plan has fewer patterns and costs more stock.
std::vector<Plan> plan_front(const Problem& problem, const PlanOptions& options, const LpFactory& make_lp);

}  // namespace cutplan

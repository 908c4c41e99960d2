#pragma once

#include "core/model/book.hpp"
#include "core/model/schedule.hpp"
#include "core/solver/planner.hpp"

namespace cutplan {

struct ScheduleOptions {
    /// As for a plan. Effort 1 is at most about a second, and far less for a small book. With one of the paper's
    /// methods, that method makes the patterns wherever it can honour the limits, and the search only orders them.
    PlanOptions search{};
    /// The schedule to improve on. Its runs are kept as far as the book still has their pieces, stock and machine, and
    /// are changed only for a gain. Only the machines' ids and the runs' materials and patterns are read, so take
    /// what was released off the front of the runs and leave the rest as it is.
    const Schedule* start = nullptr;
    /// No planner and no search: a valid schedule by the simplest means.
    bool plain = false;
    /// Spends a little of the time on a `cost_bound` that is tighter than the pieces' length.
    bool tight_bound = false;
    /// For a live shop, where things go wrong: at equal cost, a few minutes of changeovers are worth keeping the
    /// tightest order well clear of its due date, and each machine's next material as it is in `start`.
    bool keep_margin = false;
    /// Cuts `search.effort` short where it would not be done by then. Unlike a deadline, it never prolongs the search.
    std::optional<std::chrono::steady_clock::time_point> latest{};
};

/// Chooses patterns, machines and times together. The result has passed check_schedule; std::logic_error
/// says that it did not.
Schedule make_schedule(const Book& book, const ScheduleOptions& options, const LpFactory& make_lp);

}  // namespace cutplan

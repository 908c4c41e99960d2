#pragma once

#include <vector>

#include "core/schedule/base/run.hpp"
#include "core/solver/planner.hpp"

namespace cutplan::schedule {

/// Pieces of one line, for the planner.
struct Demand {
    int line = 0;
    OpenPieces pieces{};
};

/// Where the scheduler asks the planner, which knows no times, for patterns.
class PlannerDesk {
public:
    /// With `plain`, first fit answers in its place.
    PlannerDesk(const Instance& instance, const PlanOptions& options, bool plain, const LpFactory& make_lp)
        : instance_{instance}, options_{options}, plain_{plain}, make_lp_{make_lp} {}

    /// The demand is of one material, and `left` is what there is of each stock.
    [[nodiscard]] Problem problem(const Machine& limits, const std::vector<Demand>& demand,
                                  const std::vector<Count>& left) const;
    /// Uses up the budget. Where the method cannot honour a limit, the search plans instead.
    [[nodiscard]] Plan plan(const Problem& problem, Budget& budget) const;
    /// Whether the budget covers more than what any plan of so many lines takes.
    [[nodiscard]] static bool has_time_for(std::size_t lines, const Budget& budget);
    /// In the plan's order.
    [[nodiscard]] Sequence runs_of(const Plan& plan, int material, RunStore& store) const;
    [[nodiscard]] StartPattern start_pattern(const Run& run) const;

    [[nodiscard]] bool uses_paper_method() const { return options_.method != Method::search; }

private:
    const Instance& instance_;
    const PlanOptions& options_;
    bool plain_;
    const LpFactory& make_lp_;
};

}  // namespace cutplan::schedule

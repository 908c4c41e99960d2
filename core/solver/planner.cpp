#include "core/solver/planner.hpp"

#include <cmath>

#include "core/model/input_error.hpp"
#include "core/solver/assembly.hpp"
#include "core/solver/base/solution.hpp"
#include "core/solver/base/tuning.hpp"
#include "core/solver/counted_stock.hpp"
#include "core/solver/fewer_patterns/search.hpp"
#include "core/solver/least_stock/greedy/greedy.hpp"
#include "core/solver/least_stock/greedy/incumbent.hpp"
#include "core/solver/paper_method.hpp"

namespace cutplan {
namespace {

using solver::Budget;
using solver::Reduction;
using solver::tuning;

/// Sequencing and checking take this long for each line, after the search.
constexpr std::chrono::microseconds closing_time_for_a_line{8};
constexpr std::chrono::microseconds closing_time_for_a_slanted_line{60};

Budget make_budget(const Problem& problem, const Reduction& reduction, const PlanOptions& options, double times) {
    if (options.deadline) {
        const auto closing_time = reduction.slants.empty() ? closing_time_for_a_line : closing_time_for_a_slanted_line;
        return Budget{*options.deadline - closing_time * std::ssize(problem.lines), options.stop};
    }
    if (options.work) {
        return Budget{*options.work, options.stop};
    }
    const double size = static_cast<double>(reduction.instance.items.size()) / tuning.usual_lengths;
    const double scale =
        size < 1 ? size * std::sqrt(size) : std::min(std::sqrt(size), tuning.most_times_the_usual_work);
    return Budget{static_cast<solver::Work>(tuning.usual_work * scale * options.effort * times), options.stop};
}

solver::SearchOptions search_options(const PlanOptions& options) {
    solver::SearchOptions search{
        .threads = std::max(1U, options.threads), .seed = options.seed, .tallies = options.tallies};
    if (options.on_progress) {
        search.on_progress = [&options](const solver::Solution& best) {
            options.on_progress({solver::stock_count(best), std::ssize(best)});
        };
    }
    return search;
}

}  // namespace

Plan plan_cutting(const Problem& problem, const PlanOptions& options, const LpFactory& make_lp) {
    if (options.method != Method::search) {
        solver::refuse_what_prpgd_cannot_honour(problem, options.method);
    }
    const Reduction reduction =
        solver::reduce(problem, options.method == Method::search ? solver::Nesting::allowed : solver::Nesting::none);
    solver::Found found;
    if (!reduction.instance.items.empty()) {
        Budget budget = make_budget(problem, reduction, options, 1);
        found = options.method == Method::search
                    ? solver::search(reduction.instance, reduction.start, search_options(options), budget, make_lp)
                    : solver::run_prpgd(reduction, options.method, budget, make_lp);
    }
    const solver::Solution solution =
        solver::on_counted_stock(reduction.instance, found.solution, options.counted_first);
    return solver::assemble(problem, reduction, solution, found.bound, options.method);
}

Plan plan_at_once(const Problem& problem) {
    const Reduction reduction = solver::reduce(problem);
    solver::Instance instance = reduction.instance;
    if (instance.max_open_stacks < unlimited) {
        // With one length to a pattern, one stack is open at a time.
        instance.limits.max_distinct = 1;
    }
    solver::Incumbent best{instance};
    if (!instance.items.empty()) {
        Budget none{solver::Work{0}};
        best.offer(solver::finish_greedily(instance, solver::Remainder{instance}, {}, none));
    }
    return solver::assemble(problem, reduction, best.solution(), 0, Method::search);
}

std::vector<Plan> plan_front(const Problem& problem, const PlanOptions& options, const LpFactory& make_lp) {
    if (options.method != Method::search) {
        throw InputError{"unsupported", "--front",
                         std::string{method_name(options.method)} + " gives one plan only; use the method search"};
    }
    const Reduction reduction = solver::reduce(problem);
    std::vector<solver::Found> front(1);
    if (!reduction.instance.items.empty()) {
        Budget budget = make_budget(problem, reduction, options, tuning.times_the_work_for_a_front);
        front = solver::search_front(reduction.instance, reduction.start, search_options(options), budget, make_lp);
    }
    std::vector<Plan> plans;
    plans.reserve(front.size());
    for (const solver::Found& found : front) {
        plans.push_back(solver::assemble(problem, reduction, found.solution, found.bound, options.method));
    }
    return plans;
}

}  // namespace cutplan

#include "core/schedule/opening/planner_desk.hpp"

#include "core/model/input_error.hpp"
#include "core/schedule/opening/start.hpp"

namespace cutplan::schedule {
namespace {

/// What a plan takes outside the planner's own budget.
Work least_work(std::size_t lines) {
    return Work{100'000} + Work{10'000} * static_cast<Count>(lines);
}

}  // namespace

Problem PlannerDesk::problem(const Machine& limits, const std::vector<Demand>& demand,
                             const std::vector<Count>& left) const {
    Problem problem{.unit = instance_.book.unit, .machine = limits};
    const std::string& material = instance_.lines[demand.front().line].source->material;
    if (const auto listed = instance_.book.stock.find(material); listed != instance_.book.stock.end()) {
        for (const Stock& stock : listed->second) {
            const int number = instance_.find_stock(instance_.lines[demand.front().line].material, stock.id);
            problem.stock.push_back(stock);
            if (stock.quantity && number != none) {
                problem.stock.back().quantity = left[number];
            }
        }
    }
    for (const Demand& each : demand) {
        const OrderLine& line = *instance_.lines[each.line].source;
        problem.lines.push_back({.id = line.id,
                                 .length = line.length,
                                 .quantity = each.pieces.quantity,
                                 .max_quantity = each.pieces.most,
                                 .order = instance_.source_order(each.line).id,
                                 .urgency = -instance_.order_of(each.line).rank,
                                 .min_quantity = each.pieces.least,
                                 .ends = line.ends,
                                 .profile = line.profile});
    }
    return problem;
}

Plan PlannerDesk::plan(const Problem& problem, Budget& budget) const {
    if (plain_) {
        return plan_at_once(problem);
    }
    PlanOptions options{.method = options_.method,
                        .threads = options_.threads,
                        .seed = options_.seed,
                        .stop = options_.stop,
                        .counted_first = true};
    const Work work = budget.left();
    if (budget.has_deadline()) {
        options.deadline = Budget::Clock::now() + std::chrono::nanoseconds{work.units()};
    } else {
        options.work = work;
    }
    budget.spend(work + least_work(problem.lines.size()));
    try {
        return plan_cutting(problem, options, make_lp_);
    } catch (const InputError&) {
        options.method = Method::search;
        return plan_cutting(problem, options, make_lp_);
    }
}

bool PlannerDesk::has_time_for(std::size_t lines, const Budget& budget) {
    return budget.left() > least_work(lines) * 3;
}

Sequence PlannerDesk::runs_of(const Plan& plan, int material, RunStore& store) const {
    Sequence runs;
    for (const Pattern& pattern : plan.patterns) {
        runs.push_back(store.keep(run_of_pattern(instance_, material, pattern).value()));
    }
    return runs;
}

StartPattern PlannerDesk::start_pattern(const Run& run) const {
    StartPattern pattern{.stock = instance_.stock[run.stock].source->id, .repeat = run.repeat};
    for (const Cut& cut : cuts_of(instance_, run)) {
        pattern.cuts.push_back({cut.length, cut.count, cut.ends});
    }
    return pattern;
}

}  // namespace cutplan::schedule

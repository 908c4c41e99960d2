#include "core/schedule/opening/replanning.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "core/schedule/base/order_faults.hpp"
#include "core/schedule/base/tuning.hpp"
#include "core/schedule/opening/dealing.hpp"

namespace cutplan::schedule {
namespace {

/// Beyond this, a stretch that holds several orders is parted, or an order's pieces would be scattered over days.
constexpr std::size_t most_orders_in_a_stretch = 40;
/// The planner gains nothing in less.
constexpr Work least_work_for_a_stretch{2'000'000};

struct Timed {
    const Run* run = nullptr;
    int machine = 0;
    Time start{};
    Time end{};
    /// On a machine that limits its stacks: one is open before it.
    bool continues = false;
};

/// Whether a stretch ends where a due date could suffer, or the result has to show that none did.
enum class Dates { kept, risked };

/// Runs that could be cut in any order, on any of their machines, with no harm.
struct FreeStretch {
    std::vector<Timed> runs{};
    std::set<int> orders{};
    Time deadline = never;
    Time end{};

    /// Adds the run unless it would do harm.
    bool join(const Timetable& table, const Timed& next, Dates dates) {
        Time its_deadline = deadline;
        std::size_t more_orders = 0;
        for (const Finish& finish : next.run->finishes) {
            const Time due = table.instance().orders[finish.order].due;
            const bool costs = table.instance().orders[finish.order].late_price > 0 && dates == Dates::kept;
            its_deadline = std::min(its_deadline, costs ? std::max(due, table.ready(finish.order)) : never);
            more_orders += orders.contains(finish.order) ? 0 : 1;
        }
        const bool harmless =
            std::max(end, next.end) <= its_deadline && orders.size() + more_orders <= most_orders_in_a_stretch;
        if (!runs.empty() && !next.continues && (!harmless || next.run->not_before > runs.front().start)) {
            return false;
        }
        runs.push_back(next);
        deadline = its_deadline;
        end = std::max(end, next.end);
        std::for_each(next.run->finishes.begin(), next.run->finishes.end(),
                      [&](const Finish& finish) { orders.insert(finish.order); });
        return true;
    }
};

/// By rising start.
std::vector<FreeStretch> free_stretches(const Timetable& table, Dates dates) {
    const Instance& instance = table.instance();
    std::map<std::tuple<int, int, int>, std::vector<Timed>> kinds;
    for (int machine = 0; machine < table.machines(); ++machine) {
        const Sequence& runs = table.runs(machine);
        const MachineFacts& facts = instance.machines[machine];
        const std::vector<bool> between = facts.limits.max_open_stacks
                                              ? places_between_stacks(table.frame().edges[machine], runs)
                                              : std::vector<bool>(runs.size(), true);
        for (std::size_t index = 0; index < runs.size(); ++index) {
            const Run& run = *runs[index];
            const auto is_tied = [&](const Portion& portion) {
                return !instance.source_order(portion.line).machine.empty();
            };
            const bool tied =
                facts.limits.max_open_stacks || std::any_of(run.portions.begin(), run.portions.end(), is_tied);
            kinds[{run.material, run.level, tied ? table.machines() + machine : facts.twin}].push_back(
                {&run, machine, table.wall_at(machine, index), table.wall_at(machine, index + 1), !between[index]});
        }
    }
    std::vector<FreeStretch> stretches;
    for (auto& kind : kinds) {
        std::stable_sort(kind.second.begin(), kind.second.end(),
                         [](const Timed& a, const Timed& b) { return a.start < b.start; });
        stretches.emplace_back();
        for (const Timed& timed : kind.second) {
            if (!stretches.back().join(table, timed, dates)) {
                stretches.emplace_back().join(table, timed, dates);
            }
        }
    }
    std::stable_sort(stretches.begin(), stretches.end(), [](const FreeStretch& a, const FreeStretch& b) {
        return a.runs.front().start < b.runs.front().start;
    });
    return stretches;
}

/// What the stretch's runs must make. They are taken out of the ledger.
std::vector<Demand> demand_of(const Instance& instance, const FreeStretch& stretch, Ledger& ledger) {
    std::map<int, Count> made;
    for (const Timed& timed : stretch.runs) {
        ledger.remove(*timed.run);
        for (const Portion& portion : timed.run->portions) {
            made[portion.line] += portion.quantity;
        }
    }
    std::vector<Demand> demand;
    for (const auto& [line, pieces] : made) {
        if (const Count needed = std::min(pieces, ledger.missing(instance, line)); needed > 0) {
            const OpenPieces& open = instance.lines[line].open;
            // Surplus is only for a line that gets all its pieces, here or elsewhere.
            const bool gets_all = needed == ledger.missing(instance, line);
            demand.push_back({line, {needed, needed, gets_all ? open.most - ledger.made[line] : needed}});
        }
    }
    return demand;
}

/// Drafts the new runs into the places of the old, each machine's share about as long as before.
void put_in_place(Timetable& table, RunStore& store, const FreeStretch& stretch, Sequence runs) {
    const Instance& instance = table.instance();
    const Machine& limits = instance.machines[stretch.runs.front().machine].limits;
    if (!limits.max_open_stacks) {
        std::stable_sort(runs.begin(), runs.end(), [](const Run* a, const Run* b) { return more_urgent(*a, *b); });
    }
    std::unordered_map<const Run*, Sequence> successors;
    std::vector<Time> owed(table.machines());
    auto next = runs.begin();
    for (const Timed& old : stretch.runs) {
        const MachineFacts& facts = instance.machines[old.machine];
        Sequence& successor = successors[old.run];
        const bool takes_all = &old == &stretch.runs.back() || limits.max_open_stacks;
        owed[old.machine] += old.run->time_on(facts);
        for (; next != runs.end() && (takes_all || owed[old.machine] > Time{}); ++next) {
            const Run& run = **next;
            const auto fitting = static_cast<Count>(std::min(owed[old.machine] / run.time_for_each(facts) + 1, 1e18));
            const Count worth_a_changeover = std::max<Count>(limits.min_repeat, 8);
            const auto on_other_machine = [&](const Timed& other) { return other.machine != old.machine; };
            if (!takes_all && fitting >= limits.min_repeat && run.repeat - fitting >= worth_a_changeover &&
                std::any_of(stretch.runs.begin(), stretch.runs.end(), on_other_machine)) {
                auto [first, second] = split_run(instance, run, fitting);
                owed[old.machine] -= first.time_on(facts);
                successor.push_back(store.keep(std::move(first)));
                *next = store.keep(std::move(second));
                break;
            }
            owed[old.machine] -= run.time_on(facts);
            successor.push_back(&run);
        }
    }
    for (int machine = 0; machine < table.machines(); ++machine) {
        Sequence& draft = table.draft(machine);
        draft.clear();
        for (const Run* run : table.runs(machine)) {
            const auto found = successors.find(run);
            found == successors.end() ? draft.push_back(run)
                                      : void(draft.insert(draft.end(), found->second.begin(), found->second.end()));
        }
    }
}

void replan_stretch(Timetable& table, RunStore& store, const PlannerDesk& desk, const FreeStretch& stretch,
                    Budget& budget) {
    const Instance& instance = table.instance();
    Ledger ledger{instance, table.sequences()};
    const std::vector<Demand> demand = demand_of(instance, stretch, ledger);
    if (demand.empty()) {
        return;
    }
    Problem problem = desk.problem(instance.machines[stretch.runs.front().machine].limits, demand, ledger.left);
    for (std::size_t place = 0; place < stretch.runs.size() && !desk.uses_paper_method(); ++place) {
        problem.start.push_back(desk.start_pattern(*stretch.runs[place].run));
    }
    const Plan plan = desk.plan(problem, budget);
    if (!plan.unplanned.empty()) {
        return;
    }
    put_in_place(table, store, stretch, desk.runs_of(plan, stretch.runs.front().run->material, store));
    const bool keeps_rules = table.judge_draft().score.faults <= table.verdict().score.faults;
    table.draft_is_better() || (desk.uses_paper_method() && keeps_rules) ? table.keep_draft() : table.drop_draft();
}

double long_runs_in(const FreeStretch& stretch) {
    const auto is_long = [](const Timed& timed) { return timed.run->repeat >= tuning.long_run; };
    return static_cast<double>(std::count_if(stretch.runs.begin(), stretch.runs.end(), is_long));
}

/// Shares `budget` among the stretches by their weights.
void replan_each(Timetable& table, RunStore& store, const PlannerDesk& desk, const std::vector<FreeStretch>& stretches,
                 const auto& weight, Budget& budget) {
    double weights = 0;
    for (const FreeStretch& stretch : stretches) {
        weights += weight(stretch);
    }
    for (const FreeStretch& stretch : stretches) {
        const double least_share =
            static_cast<double>(least_work_for_a_stretch) / static_cast<double>(budget.left() + Work{1});
        const double share = weight(stretch) / std::max(weights, weight(stretch));
        weights -= weight(stretch);
        if (budget.exhausted_now() && !desk.uses_paper_method()) {
            return;
        }
        Budget part = budget.part(std::min(1.0, std::max(share, least_share)));
        replan_stretch(table, store, desk, stretch, part);
        budget.spend(table.take_work() * 4);
    }
}

/// Long runs need repeats that add up just so, which the planner finds and a greedy cutter does not.
void replan_long_runs(Timetable& table, RunStore& store, const PlannerDesk& desk, Dates dates, Budget& budget) {
    std::vector<FreeStretch> stretches = free_stretches(table, dates);
    std::erase_if(stretches,
                  [](const FreeStretch& stretch) { return long_runs_in(stretch) == 0 || stretch.runs.size() == 1; });
    double long_runs = 0;
    for (const FreeStretch& stretch : stretches) {
        long_runs += long_runs_in(stretch);
    }
    Budget part =
        budget.part(tuning.long_run_share * long_runs / std::max(1.0, static_cast<double>(table.run_count())));
    replan_each(table, store, desk, stretches, long_runs_in, part);
}

void replan_free_stretches(Timetable& table, RunStore& store, const PlannerDesk& desk, Budget& budget) {
    const std::vector<FreeStretch> stretches = free_stretches(table, Dates::kept);
    std::vector<double> runs_of_material(table.instance().materials.size());
    for (const FreeStretch& stretch : stretches) {
        runs_of_material[stretch.runs.front().run->material] += static_cast<double>(stretch.runs.size());
    }
    // A stretch counts for less the smaller a part of its material it is: the planner then sees few of the chances.
    const auto weight = [&](const FreeStretch& stretch) {
        const auto runs = static_cast<double>(stretch.runs.size());
        const bool is_large = stretch.orders.size() * 2 > most_orders_in_a_stretch;
        return is_large || desk.uses_paper_method()
                   ? runs
                   : runs * runs / runs_of_material[stretch.runs.front().run->material];
    };
    double weights = 0;
    for (const FreeStretch& stretch : stretches) {
        weights += weight(stretch);
    }
    const double freedom = weights / std::max(1.0, static_cast<double>(table.run_count()));
    Budget part = budget.part(tuning.planner_share * freedom * freedom);
    replan_each(table, store, desk, stretches, weight, part);
}

}  // namespace

void replan(Timetable& table, RunStore& store, const PlannerDesk& desk, Budget& budget) {
    if (table.instance().has_due_dates && !desk.uses_paper_method()) {
        replan_long_runs(table, store, desk, Dates::kept, budget);
        replan_long_runs(table, store, desk, Dates::risked, budget);
    }
    replan_free_stretches(table, store, desk, budget);
}

}  // namespace cutplan::schedule

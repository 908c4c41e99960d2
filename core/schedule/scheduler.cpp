#include "core/schedule/scheduler.hpp"

#include <future>
#include <stdexcept>

#include "core/model/check_schedule.hpp"
#include "core/schedule/assembly.hpp"
#include "core/schedule/base/tuning.hpp"
#include "core/schedule/bound.hpp"
#include "core/schedule/opening/completion.hpp"
#include "core/schedule/opening/dealing.hpp"
#include "core/schedule/opening/first_cutting.hpp"
#include "core/schedule/opening/replanning.hpp"
#include "core/schedule/opening/sketching.hpp"
#include "core/schedule/opening/start.hpp"
#include "core/schedule/search/windows.hpp"
#include "core/schedule/timing.hpp"
#include "core/schedule/waiting.hpp"

namespace cutplan {
namespace schedule {
namespace {

/// Assembling, timing and checking take this long for each line, after the search.
constexpr std::chrono::microseconds closing_time_for_a_line{6};
/// Counted work is trusted to end in time if a processor this many times slower than ours would.
constexpr int slowest_processor = 3;

Budget make_budget(const Instance& instance, const ScheduleOptions& options) {
    const PlanOptions& search = options.search;
    const auto closing = closing_time_for_a_line * std::ssize(instance.lines);
    if (search.deadline && !options.plain) {
        return Budget{*search.deadline - closing, search.stop};
    }
    const auto size = static_cast<double>(instance.lines.size() + instance.machines.size() - 1);
    const double scaled = std::min(tuning.work_for_a_line * size, tuning.most_work) * search.effort;
    const double usual = search.effort > 0 ? std::max(scaled, tuning.least_work) : 0;
    const Work work = options.plain ? Work{} : search.work.value_or(static_cast<Work>(usual));
    if (options.latest &&
        Budget::Clock::now() + std::chrono::nanoseconds{work.units() * slowest_processor} + closing > *options.latest) {
        return Budget{
            std::min(*options.latest - closing, Budget::Clock::now() + std::chrono::nanoseconds{work.units()}),
            search.stop};
    }
    return Budget{work, search.stop};
}

/// Gives every piece that can be cut a pattern and a place. True if most of the runs are inherited.
bool open_schedule(Timetable& table, const Sequence& homeless, RunStore& store, const PlannerDesk& desk, Random& random,
                   Budget& budget) {
    std::vector<Bundle> bundles;
    for (const Run* run : homeless) {
        bundles.emplace_back(Sequence{run});
    }
    if (!bundles.empty()) {
        sort_by_urgency(bundles);
        deal(table, bundles);
        settle_draft(table);
    }
    const std::size_t inherited = table.run_count();
    if (inherited > 0) {
        deal_again(table);
    }
    if (add_sketches(table, store)) {
        put_priorities_first(table);
        if (2 * inherited < table.run_count()) {
            Budget part = budget.part(tuning.sketch_share);
            improve(table, store, {.new_patterns = false, .seeks_slack = table.instance().has_due_dates}, random, part);
        }
        cut_sketches(table, store, random);
    }
    {
        Budget part = budget.part(tuning.completion_share);
        complete(table, store, desk, part);
    }
    put_priorities_first(table);
    return 2 * inherited > table.run_count();
}

/// Only a search against the clock can use more threads: each anneals by itself, and the best one wins.
void search_in_lanes(Timetable& table, std::vector<RunStore>& stores, const SearchStyle& style, Random& random,
                     Budget& budget) {
    std::vector<std::future<Sequences>> lanes;
    for (std::size_t lane = 1; lane < stores.size() && budget.has_deadline(); ++lane) {
        const auto search = [own = table, &store = stores[lane], &style, &budget, seed = random.next()]() mutable {
            Random own_random{seed};
            Budget own_budget = budget.detached(1);
            improve(own, store, style, own_random, own_budget);
            return own.sequences();
        };
        lanes.push_back(std::async(std::launch::async, search));
    }
    Budget own_budget = budget.detached(1);
    improve(table, stores.front(), style, random, own_budget);
    for (std::future<Sequences>& lane : lanes) {
        Sequences found = lane.get();
        for (int machine = 0; machine < table.machines(); ++machine) {
            table.draft(machine) = std::move(found[machine]);
        }
        table.keep_draft_if_better();
    }
}

Schedule untimed_schedule(const Book& book, const ScheduleOptions& options, const LpFactory& make_lp) {
    const Instance instance{book};
    const PlannerDesk desk{instance, options.search, options.plain, make_lp};
    Budget budget = make_budget(instance, options);
    Random random{options.search.seed};
    std::vector<RunStore> stores(std::max(1U, options.search.threads));
    RunStore& store = stores.front();

    Inheritance inheritance = inherit(instance, options.start, store);
    Frame frame = whole_frame(instance, options.keep_margin);
    for (std::size_t machine = 0; machine < frame.edges.size() && options.keep_margin; ++machine) {
        const Sequence& queue = inheritance.sequences[machine];
        frame.edges[machine].announced = queue.empty() ? none : queue.front()->material;
    }
    Timetable table{instance, std::move(frame), std::move(inheritance.sequences)};
    const bool inherited = open_schedule(table, inheritance.homeless, store, desk, random, budget);
    Cost bound;
    {
        Budget part = budget.part(tuning.bound_share);
        bound = stock_bound(instance, {instance, table.sequences()}, desk, options.tight_bound, part);
    }
    if (!options.plain) {
        replan(table, store, desk, budget);
        search_in_lanes(table, stores, {!desk.uses_paper_method(), inherited ? tuning.heat_of_a_start : 1}, random,
                        budget);
    }
    feed_waiting_machines(table, store, random);
    Schedule schedule = assemble(instance, table.sequences(), desk);
    schedule.summary.cost_bound = bound;
    return schedule;
}

}  // namespace
}  // namespace schedule

Schedule make_schedule(const Book& book, const ScheduleOptions& options, const LpFactory& make_lp) {
    Schedule made = schedule::untimed_schedule(book, options, make_lp);
    time_schedule(book, made);
    if (const std::optional<std::string> flaw = check_schedule(book, made)) {
        throw std::logic_error{"the scheduler made a schedule that is not valid: " + *flaw};
    }
    return made;
}

}  // namespace cutplan

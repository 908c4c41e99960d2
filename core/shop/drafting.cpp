#include "core/shop/drafting.hpp"

#include <algorithm>

#include "core/shop/estimates.hpp"
#include "core/shop/open_book.hpp"
#include "core/shop/outset.hpp"

namespace cutplan {
namespace {

constexpr std::size_t most_unplanned_listed = 200;

/// No machine stands idle for a long `time_limit`: that is for the search that follows.
bool has_prompt_limit(const DraftTask& task, const DraftOptions& options) {
    return task.depth == Depth::prompt && options.prompt_limit &&
           (!options.time_limit || options.time_limit > options.prompt_limit);
}

ScheduleOptions options_for(const DraftTask& task, const Schedule& start, const DraftOptions& options) {
    ScheduleOptions chosen{.search = options.plan, .start = &start, .keep_margin = true};
    chosen.search.stop = task.stop.get();
    chosen.search.deadline.reset();
    const auto now = std::chrono::steady_clock::now();
    if (task.depth == Depth::times_only) {
        chosen.search.effort = 0;
    } else if (has_prompt_limit(task, options)) {
        chosen.latest = now + *options.prompt_limit;
    } else if (options.time_limit) {
        chosen.search.deadline = now + *options.time_limit;
    }
    return chosen;
}

template <typename Predicate>
void close_lines(Book& book, const Predicate& is_closed) {
    for (BookOrder& order : book.orders) {
        for (std::size_t line = 0; line < order.open.size(); ++line) {
            order.open[line] = is_closed(order.order->lines[line].material) ? OpenPieces{} : order.open[line];
        }
    }
}

/// One material must not stop the whole shop.
void leave_out_failing_materials(OpenBook& open, const Scheduler& scheduler) {
    for (const auto& entry : open.supplies) {
        Book alone = open.book;
        close_lines(alone, [&](const std::string& material) { return material != entry.first; });
        try {
            scheduler(alone, {.plain = true});
        } catch (const std::exception& error) {
            open.failed[entry.first] = error.what();
        }
    }
    close_lines(open.book, [&](const std::string& material) { return open.failed.contains(material); });
}

Schedule empty_schedule(const Book& book) {
    Schedule schedule{.unit = book.unit, .now = book.now, .summary = {.end = book.now}};
    for (const BookMachine& machine : book.machines) {
        schedule.machines.push_back({machine.id});
    }
    for (const BookOrder& order : book.orders) {
        schedule.orders.push_back({order.order->id, order.order->due_at});
    }
    return schedule;
}

/// The oldest order that no due date ahead protects, or else the most urgent.
bool is_more_exposed(const Estimate& a, const Estimate& b) {
    const auto rank = [](const Estimate& each) {
        const std::optional<Timestamp>& due = each.order->order->due_at;
        const bool is_protected = due && each.ready_at <= due;
        return std::pair{is_protected, is_protected ? each.order->urgency() : Urgency{.number = each.order->number}};
    };
    return rank(a) < rank(b);
}

void note_runs(AgendaNotes& notes, const OpenBook& open, const MachineSchedule& machine,
               const std::vector<Estimate>& estimates) {
    const Estimate* exposed = nullptr;
    for (const ScheduledRun& run : machine.runs) {
        for (const Cut& cut : run.pattern.cuts) {
            for (const Share& share : cut.lines) {
                const Estimate& estimate = estimates[open.places.at(share.order)];
                if (share.surplus > 0) {
                    notes.with_surplus.insert(share.order);
                }
                if (estimate.order->order->not_before <= open.book.now &&
                    (exposed == nullptr || is_more_exposed(estimate, *exposed))) {
                    exposed = &estimate;
                }
            }
        }
    }
    if (exposed != nullptr) {
        notes.exposed[machine.id] = exposed->order;
    }
}

void note_order(AgendaNotes& notes, const Estimate& estimate, const Schedule& schedule,
                const std::map<std::pair<std::string_view, std::string_view>, Count>& lacking) {
    const Order& order = *estimate.order->order;
    if (order.not_before > schedule.now) {
        notes.next_start = std::min(notes.next_start.value_or(*order.not_before), *order.not_before);
    }
    for (std::size_t place = 0; place < order.lines.size(); ++place) {
        const OrderLine& line = order.lines[place];
        const std::optional<Block>& block = estimate.outlooks[place].block;
        const auto lacks = block ? lacking.find({order.id, line.id}) : lacking.end();
        if (lacks != lacking.end() && notes.unplanned[line.material].size() < most_unplanned_listed) {
            notes.unplanned[line.material].push_back({line.id, order.id, lacks->second, block->reason, block->message});
        }
    }
}

AgendaNotes notes_of(const OpenBook& open, const Schedule& schedule, const std::vector<Estimate>& estimates,
                     Method method) {
    AgendaNotes notes{method, open.book.stock};
    for (const MachineSchedule& machine : schedule.machines) {
        note_runs(notes, open, machine, estimates);
    }
    std::map<std::pair<std::string_view, std::string_view>, Count> lacking;
    for (const Unplanned& missing : schedule.unplanned) {
        lacking[{missing.order, missing.line}] = missing.quantity;
    }
    for (const Estimate& estimate : estimates) {
        note_order(notes, estimate, schedule, lacking);
    }
    return notes;
}

/// The shop takes estimates over a few at a time: new states first, and then the most urgent orders.
void put_in_publishing_order(std::vector<Estimate>& estimates, std::optional<std::int64_t> gives_way) {
    std::sort(estimates.begin(), estimates.end(),
              [](auto& a, auto& b) { return a.order->urgency() < b.order->urgency(); });
    // What gives way in an assumed recall hears from the next schedule, which knows whether there is one.
    std::erase_if(estimates, [&](const Estimate& each) {
        return each.order->order->priority <= gives_way && each.order->state != OrderState::accepted;
    });
    std::stable_partition(estimates.begin(), estimates.end(),
                          [](const Estimate& each) { return changes_outlooks(each.outlooks, *each.order); });
}

/// Returns how many each machine has.
std::vector<std::size_t> put_released_runs_first(Schedule& schedule, const DraftTask& task) {
    std::vector<std::size_t> counts(task.machines.size());
    for (std::size_t place = 0; place < counts.size(); ++place) {
        const MachineState& machine = task.machines[place];
        if (machine.record.busy()) {
            const std::vector<ScheduledRun> uncut =
                uncut_runs(*machine.plan, {*machine.plan, machine.pace, machine.settings->calendar, task.now});
            std::vector<ScheduledRun>& runs = schedule.machines[place].runs;
            runs.insert(runs.begin(), uncut.begin(), uncut.end());
            schedule.summary.end = std::max(schedule.summary.end, uncut.back().end);
            counts[place] = uncut.size();
        }
    }
    return counts;
}

}  // namespace

Attempt schedule_book(OpenBook& open, const DraftTask& task, const Schedule& start, const DraftOptions& options,
                      const Scheduler& scheduler) {
    std::string trouble = "the daemon has stopped several times while scheduling";
    try {
        if (!task.plain) {
            return {scheduler(open.book, options_for(task, start, options))};
        }
    } catch (const std::exception& error) {
        trouble = std::string{"the scheduler failed: "} + error.what();
    }
    try {
        return {scheduler(open.book, {.plain = true}), trouble};
    } catch (const std::exception&) {
        leave_out_failing_materials(open, scheduler);
    }
    try {
        return {scheduler(open.book, {.plain = true}), trouble};
    } catch (const std::exception& error) {
        for (const auto& [material, supply] : open.supplies) {
            open.failed.try_emplace(material, error.what());
        }
        return {empty_schedule(open.book), trouble};
    }
}

DraftResult make_drafts(const DraftTask& present, const DraftOptions& options, const Scheduler& scheduler) {
    const auto began = std::chrono::steady_clock::now();
    std::vector<std::shared_ptr<const OrderRecord>> overtakers;
    std::copy_if(present.orders.begin(), present.orders.end(), std::back_inserter(overtakers),
                 [&](const auto& each) { return each->order->priority == present.new_priority; });
    const auto [task, start, gives_way] = outset_of(present, overtakers);
    OpenBook open = open_book_of(task, start);
    Attempt attempt = schedule_book(open, task, start, options, scheduler);
    const bool cut_short = has_prompt_limit(task, options) &&
                           (options.time_limit || std::chrono::steady_clock::now() - began > *options.prompt_limit / 2);
    std::vector<Estimate> estimates = estimates_of(open, task, attempt.schedule);
    AgendaNotes notes =
        notes_of(open, attempt.schedule, estimates, attempt.trouble.empty() ? options.plan.method : Method::search);
    notes.assumes_recalls = gives_way.has_value();
    const std::vector<std::size_t> released = put_released_runs_first(attempt.schedule, task);
    const auto schedule = std::make_shared<const Schedule>(std::move(attempt.schedule));
    Agenda agenda{schedule, released, std::move(notes)};
    put_in_publishing_order(estimates, gives_way);
    return {schedule, std::move(agenda), std::make_shared<const std::vector<Estimate>>(std::move(estimates)), cut_short,
            std::move(attempt.trouble)};
}

}  // namespace cutplan

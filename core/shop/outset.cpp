#include "core/shop/outset.hpp"

#include <algorithm>

#include "core/shop/supply.hpp"

namespace cutplan {
namespace {

/// Whether `fits` holds for an order and one of its lines that could be cut now.
template <typename Predicate>
bool has_startable_line(std::span<const std::shared_ptr<const OrderRecord>> orders, Timestamp now,
                        const Predicate& fits) {
    return std::any_of(orders.begin(), orders.end(), [&](const auto& record) {
        const Order& order = *record->order;
        for (std::size_t line = 0; line < record->lines.size() && order.not_before <= now; ++line) {
            if (record->open(line) > 0 && !record->lines[line].outlook.block && fits(order, order.lines[line])) {
                return true;
            }
        }
        return false;
    });
}

bool wants_machine(const MachineSettings& machine, const Order& order, const OrderLine& line) {
    return may_cut(machine, order) && machine.cuts(line.material) && machine.limits.can_cut(line.ends);
}

bool has_waiting_machine(const DraftTask& task, const std::string& material) {
    return std::any_of(task.machines.begin(), task.machines.end(), [&](const MachineState& machine) {
        return machine.is_waiting(task.now) && machine.settings->cuts(material) &&
               has_startable_line(task.orders, task.now, [&](const Order& order, const OrderLine& line) {
                   return wants_machine(*machine.settings, order, line);
               });
    });
}

/// By work of a higher priority that may want the machine, or the counted stock of its plan.
bool may_be_overtaken(const MachineState& machine, std::span<const std::shared_ptr<const OrderRecord>> overtakers,
                      Timestamp now) {
    if (!machine.recall_above) {
        return false;
    }
    const ReleasedPlan& plan = *machine.plan;
    const bool holds_stock =
        std::any_of(plan.progress.begin(), plan.progress.end(), std::mem_fn(&PatternProgress::counted));
    return has_startable_line(overtakers, now, [&](const Order& order, const OrderLine& line) {
        return order.priority > machine.recall_above &&
               (wants_machine(*machine.settings, order, line) || (holds_stock && line.material == plan.material));
    });
}

/// The plan up to the end of its stock piece in hand.
std::shared_ptr<const ReleasedPlan> stopped_plan(const ReleasedPlan& whole) {
    const std::size_t in_hand = pattern_in_hand(whole);
    Plan plan = *whole.plan;
    shorten(plan.patterns[in_hand], whole.progress[in_hand].done + 1);
    ReleasedPlan stopped = whole;
    stopped.plan = std::make_shared<const Plan>(std::move(plan));
    for (std::size_t place = in_hand + 1; place < stopped.progress.size(); ++place) {
        stopped.progress[place].skipped = true;
    }
    return std::make_shared<const ReleasedPlan>(std::move(stopped));
}

void free_stock(DraftTask& task, const ReleasedPlan& whole, const ReleasedPlan& stopped) {
    for (std::size_t place = 0; place < whole.progress.size(); ++place) {
        const auto found = task.stock.find({whole.material, whole.plan->patterns[place].stock});
        if (whole.progress[place].counted && found != task.stock.end()) {
            found->second.reserved -= whole.to_cut(place) - stopped.to_cut(place);
        }
    }
}

void reopen_pieces(DraftTask& task, const ReleasedPlan& whole, const ReleasedPlan& stopped) {
    std::map<std::string_view, std::map<TallyKey, Count>> reopened;
    for (std::size_t place = 0; place < whole.progress.size(); ++place) {
        const PatternProgress& progress = whole.progress[place];
        const std::vector<Cut>& cuts = whole.plan->patterns[place].cuts;
        for (std::size_t position = 0; position < cuts.size(); ++position) {
            const Cut& cut = cuts[position];
            const auto before = book_cut(cut, progress.done, progress.scrap[position], whole.dropped(place));
            const auto after = book_cut(cut, progress.done + stopped.to_cut(place), progress.scrap[position], true);
            for (std::size_t share = 0; share < cut.lines.size(); ++share) {
                const Share& whose = cut.lines[share];
                reopened[whose.order][{whole.material, cut.piece_of(whose), whose.line}] +=
                    before[share].released - after[share].released;
            }
        }
    }
    for (std::shared_ptr<const OrderRecord>& record : task.orders) {
        if (const auto found = reopened.find(record->order->id); found != reopened.end()) {
            OrderRecord edited = *record;
            for (const auto& [key, pieces] : found->second) {
                edited.tallies[key].released -= pieces;
            }
            edited.share_out();
            record = std::make_shared<const OrderRecord>(std::move(edited));
        }
    }
}

void lead_lane_with_rest(Schedule& start, const ReleasedPlan& whole) {
    std::vector<ScheduledRun> rest = uncut_runs(whole, {whole, {}, {}, {}});
    drop_first(rest.front().pattern, 1);
    std::erase_if(rest, [](const ScheduledRun& run) { return run.pattern.repeat == 0; });
    auto lane = std::find_if(start.machines.begin(), start.machines.end(),
                             [&](const MachineSchedule& each) { return each.id == whole.machine; });
    lane = lane == start.machines.end() ? start.machines.insert(lane, {whole.machine}) : lane;
    lane->runs.insert(lane->runs.begin(), rest.begin(), rest.end());
}

}  // namespace

Outset outset_of(const DraftTask& task, std::span<const std::shared_ptr<const OrderRecord>> overtakers) {
    Outset outset{task, task.agenda.runs_left()};
    for (MachineState& machine : outset.task.machines) {
        const bool is_assumed = may_be_overtaken(machine, overtakers, task.now);
        const bool will_answer = machine.record.recalled && !machine.record.held && !machine.record.silent;
        if (!is_assumed && !will_answer) {
            continue;
        }
        const std::shared_ptr<const ReleasedPlan> whole = std::exchange(machine.plan, stopped_plan(*machine.plan));
        if (is_assumed) {
            outset.gives_way = std::max(outset.gives_way, machine.recall_above);
            lead_lane_with_rest(outset.start, *whole);
        }
        // A machine that stands idle must not be given runs that it can only have once the recall is answered.
        const bool frees_all = is_assumed || !has_waiting_machine(task, whole->material);
        if (frees_all) {
            reopen_pieces(outset.task, *whole, *machine.plan);
        }
        if (frees_all || supply_of(*task.settings, task.stock, whole->material).free.empty()) {
            free_stock(outset.task, *whole, *machine.plan);
        }
    }
    return outset;
}

}  // namespace cutplan

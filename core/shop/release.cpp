#include <algorithm>

#include "core/shop/dispatcher.hpp"
#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

/// An order has its turn once it was passed over three times for new orders, or eight times for more urgent new ones.
constexpr int patience = 24;
constexpr int impatience_with_equal = 8;
constexpr int impatience_with_more_urgent = 3;

void reserve_stock(Transaction& shop, ReleasedPlan& released) {
    const std::vector<Stock> standard = shop.settings().standard_stock(released.material);
    for (const Pattern& pattern : released.plan->patterns) {
        const bool counted = !is_standard(standard, pattern.stock);
        released.progress.push_back({.scrap = std::vector<Count>(pattern.cuts.size()), .counted = counted});
        if (counted) {
            shop.edit_stock({released.material, pattern.stock}).reserved += pattern.repeat;
        }
    }
}

void mark_released(Transaction& shop, const ReleasedPlan& released, const std::vector<std::string>& order_ids) {
    for (const Pattern& pattern : released.plan->patterns) {
        for (const Cut& cut : pattern.cuts) {
            for (const Share& share : cut.lines) {
                shop.edit_order(share.order).tallies[{released.material, cut.piece_of(share), share.line}].released +=
                    share.quantity;
            }
        }
    }
    for (const std::string& id : order_ids) {
        OrderRecord& order = shop.edit_order(id);
        order.plans.push_back(released.id);
        order.share_out();
    }
}

/// The lengths that the machine has begun, and of which its lane has more.
std::vector<Length> stacks_left_open(const Loaded& before, const ReleasedPlan& released, std::span<const RunPtr> lane) {
    std::set<Length> begun;
    if (before.material == released.material) {
        begun.insert(before.stacks.begin(), before.stacks.end());
    }
    for (const Pattern& pattern : released.plan->patterns) {
        for (const Cut& cut : pattern.cuts) {
            begun.insert(cut.length);
        }
    }
    std::vector<Length> open;
    for (auto run = lane.begin(); run != lane.end() && (*run)->material == released.material; ++run) {
        for (const Cut& cut : (*run)->pattern.cuts) {
            if (begun.erase(cut.length) > 0) {
                open.push_back(cut.length);
            }
        }
    }
    std::sort(open.begin(), open.end());
    return open;
}

}  // namespace

void Dispatcher::serve_machines(Transaction& shop) {
    for (const MachineSettings& machine : shop.settings().machines) {
        if (std::exchange(stations_.at(machine.id).worth_a_look, false)) {
            serve(shop, machine);
        }
    }
}

void Dispatcher::serve(Transaction& shop, const MachineSettings& machine) {
    if (shop.machine(machine.id).busy()) {
        recall_for_priority(shop, machine);
        return;
    }
    Station& station = stations_.at(machine.id);
    station.next_shift.reset();
    while (!shop.machine(machine.id).held && !shop.machine(machine.id).busy() && !station.busy_until &&
           shop.last_plan_id() < max_plan_id) {
        Loaded loaded = loaded_after(latest_plan_of(shop, machine.id).get(), station.pace);
        const std::optional<QueuedDraft> draft = next_plan(shop, machine, loaded);
        if (draft) {
            release(shop, machine, *draft, std::move(loaded));
            continue;
        }
        // The agenda was made while it was busy. The next one gives it whatever it may cut.
        if (shop.state().machine(machine.id).busy()) {
            call(Need::schedule);
        }
        if (const Timestamp opens = machine.calendar.next_open(shop.now()); opens > shop.now() && !agenda_.empty()) {
            station.next_shift = opens;
        }
        return;
    }
}

std::optional<QueuedDraft> Dispatcher::next_plan(Transaction& shop, const MachineSettings& machine,
                                                 const Loaded& loaded) {
    Station& station = stations_.at(machine.id);
    const auto exposed = agenda_.notes().exposed.find(machine.id);
    // Out of sequence, a run could open too many stacks.
    if (exposed != agenda_.notes().exposed.end() && !machine.limits.max_open_stacks &&
        neglects_[exposed->second->number].impatience >= patience) {
        Slicer slicer{shop, agenda_, machine, station.pace, loaded};
        if (std::optional<QueuedDraft> turn =
                slicer.next({.start = shop.now(), .only_for = exposed->second->order->id})) {
            station.turn = shop.last_plan_id() + 1;
            return turn;
        }
    }
    const std::int64_t awaited = station.awaited.value_or(draftings_begun_ + (wants_drafting() ? 1 : 0));
    SliceRules rules{.start = shop.now(), .pending = station.next_news, .may_wait = draftings_ended_ < awaited};
    keep_more_urgent(rules.pending, station.running_news);
    Slicer slicer{shop, agenda_, machine, station.pace, loaded};
    std::optional<QueuedDraft> draft = slicer.next(rules);
    station.awaited =
        draft || !rules.may_wait || agenda_.lane(machine.id).empty() ? std::nullopt : std::optional{awaited};
    if (!slicer.flaw().empty() && !wants_drafting() && !running_) {
        shop.log({.kind = "plan_refused", .machine = machine.id, .detail = slicer.flaw()});
    }
    return draft;
}

void Dispatcher::release(Transaction& shop, const MachineSettings& machine, const QueuedDraft& draft, Loaded loaded) {
    const Plan& plan = *draft.plan;
    ReleasedPlan& released = shop.add_plan(
        {.machine = machine.id, .material = draft.material, .released_at = shop.now(), .plan = draft.plan});
    if (loaded.material == draft.material && loaded.pattern == key_of(plan.patterns.front())) {
        released.run_before = loaded.repeat;
    }
    reserve_stock(shop, released);
    mark_released(shop, released, draft.orders);
    shop.edit_machine(machine.id).latest = released.id;
    shop.log({.kind = "plan_released",
              .plan_id = released.id,
              .machine = machine.id,
              .detail = draft.material + ": stock " + std::to_string(plan.summary.stock_used) + ", patterns " +
                        std::to_string(plan.patterns.size()) + ", orders " + std::to_string(draft.orders.size())});
    note_neglect(shop, machine, draft);
    agenda_.subtract(released);
    if (machine.limits.max_open_stacks) {
        released.stacks = stacks_left_open(loaded, released, agenda_.lane(machine.id));
    }
    if (running_) {
        running_->released.push_back(shop.plan(released.id));
    }
    changed_queues_.insert(machine.id);
    call(Need::improvement);

    Station& station = stations_.at(machine.id);
    Pace& pace = station.pace;
    pace.before = std::move(loaded);
    pace.since = shop.now();
    pace.since_is_known = true;
    if (!machine.feedback) {
        if (machine.release_ahead) {
            station.busy_until = machine.calendar.after_work(shop.now(), work_of(released, pace));
        }
        shop.changes().outgoing[released.id] = true;
        complete_plan(shop, released.id, "the controller only listens");
    }
    hear(shop, machine);
}

void Dispatcher::note_neglect(Transaction& shop, const MachineSettings& machine, const QueuedDraft& draft) {
    const auto found = agenda_.notes().exposed.find(machine.id);
    if (found == agenda_.notes().exposed.end()) {
        return;
    }
    const OrderPtr exposed = shop.order(found->second->order->id);
    Neglect& neglect = neglects_[found->second->number];
    std::int64_t newest = 0;
    for (const std::string& id : draft.orders) {
        if (id == exposed->order->id) {
            neglect = {};
            return;
        }
        newest = std::max(newest, shop.order(id)->number);
    }
    if (neglect.seen != 0 && newest <= neglect.seen) {
        return;
    }
    if (std::exchange(neglect.seen, shop.state().last_number) == 0) {
        return;
    }
    if (!outranks(shop.order(draft.orders.front())->urgency(), exposed->urgency())) {
        neglect.impatience += impatience_with_equal;
    } else if (!exposed->order->due_at || exposed->late) {
        neglect.impatience += impatience_with_more_urgent;
    }
}

}  // namespace cutplan

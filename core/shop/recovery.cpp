#include <algorithm>

#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

/// Ids skipped after a restore, for plans that were released without any witness of it.
constexpr PlanId skipped_ids = 100'000;
/// One more is skipped for each second of a backup's age, but a wrong clock must not use them all up.
constexpr PlanId most_skipped_for_age = 30'000'000;

std::shared_ptr<const ReleasedPlan> stored_plan(ShopStore& store, PlanId id) {
    std::optional<ReleasedPlan> plan = store.find_plan(id);
    if (!plan) {
        throw StoreError{StoreError::Kind::corrupt,
                         "the database lacks plan " + std::to_string(id) + "; restore it from a backup"};
    }
    return std::make_shared<const ReleasedPlan>(std::move(*plan));
}

void fill_state(ShopState& state, ShopStore& store, OpenState& open) {
    for (OrderRecord& order : open.orders) {
        state.add_order(std::make_shared<const OrderRecord>(std::move(order)));
    }
    state.stock = std::move(open.stock);
    state.machines = std::move(open.machines);
    state.attempts = std::move(open.attempts);
    state.last_number = open.last_number;
    state.last_plan_id = open.last_plan_id;
    for (const auto& [id, machine] : state.machines) {
        if (machine.busy() || store.find_plan(machine.latest)) {
            state.latest_plans[id] = stored_plan(store, machine.latest);
        }
    }
    for (const PlanId id : open.outgoing) {
        state.outgoing[stored_plan(store, id)->machine].insert(id);
    }
}

void recognise_restore(Transaction& shop, const OpenState& open) {
    const PlanId highest = std::max(open.last_plan_id, open.witnessed_plan_id);
    if (open.backed_up_at) {
        const auto age = std::chrono::duration_cast<std::chrono::seconds>(shop.now() - *open.backed_up_at);
        guard_against_recutting(shop, highest + std::clamp<PlanId>(age.count(), 0, most_skipped_for_age), false,
                                "the database is a backup of " + time_text(*open.backed_up_at));
    } else if (highest > open.last_plan_id) {
        guard_against_recutting(shop, highest, open.last_number == 0,
                                "the database lacks plan " + std::to_string(highest) + ", which was released here");
    }
}

/// A due date with no time is the end of that day in the shop's time zone, which may have changed.
void follow_time_zone(Transaction& shop, const Order& order) {
    if (!order.due_at || order.due.find(':') != std::string::npos) {
        return;
    }
    const TimeZone& zone = shop.settings().time_zone;
    if (const Timestamp due_at = end_of_day(parse_time(order.due, zone), zone); due_at != *order.due_at) {
        const auto moved = std::make_shared<Order>(order);
        moved->due_at = due_at;
        shop.edit_order(order.id).order = moved;
    }
}

}  // namespace

void follow_settings(Transaction& shop) {
    const ShopState& state = shop.state();
    for (const MachineSettings& machine : shop.settings().machines) {
        const MachineRecord record = shop.machine(machine.id);
        if (!machine.feedback && record.busy() && !record.in_doubt) {
            shop.changes().outgoing[record.latest] = true;
            complete_plan(shop, record.latest, "the controller now only listens");
        }
    }
    // Settling finds the orders that a removed machine leaves stranded, or a returned one frees, and those that have
    // become late.
    for (const auto& [id, order] : state.orders) {
        follow_time_zone(shop, *order->order);
        if (!order->plans.empty() || (!order->late && order->order->due_at.value_or(shop.now()) < shop.now())) {
            shop.edit_order(id);
        }
    }
}

void start_shop(ShopState& state, ShopStore& store, Timestamp now) {
    OpenState open = store.load();
    fill_state(state, store, open);
    Transaction shop{state, store, now};
    recognise_restore(shop, open);
    follow_settings(shop);
    shop.commit();
}

void guard_against_recutting(Transaction& shop, PlanId highest, bool was_empty, const std::string& evidence) {
    const PlanId last = std::min(highest + skipped_ids, max_plan_id);
    shop.changes().last_plan_id = last;
    const std::string ids = evidence + "; plan ids go on above " + std::to_string(last);
    if (was_empty) {
        shop.log({.kind = "plan_ids_skipped", .detail = ids});
        return;
    }
    shop.log({.kind = "restored",
              .detail = ids + ". Every machine is held: cancel or revise the orders that were cut since, complete or "
                              "abort the open plans, count the stock, then resume"});
    std::set<std::string> machines;
    for (const MachineSettings& machine : shop.settings().machines) {
        machines.insert(machine.id);
    }
    for (const auto& [id, machine] : shop.state().machines) {
        machines.insert(id);
    }
    for (const std::string& id : machines) {
        MachineRecord& machine = shop.edit_machine(id);
        machine.held = true;
        machine.in_doubt = machine.busy();
        // A listener cuts whatever is published, so its last plan is no longer.
        const MachineSettings* settings = shop.settings().machine(id);
        if (!machine.busy() && (settings == nullptr || !settings->feedback)) {
            machine.latest = last;
            machine.closed = last;
        }
    }
    for (const auto& [machine, ids_waiting] : shop.state().outgoing) {
        for (const PlanId id : ids_waiting) {
            shop.changes().outgoing[id] = false;
            shop.log({{}, "plan_withheld", "", id, machine, "it may have been published before the restore"});
        }
    }
}

}  // namespace cutplan

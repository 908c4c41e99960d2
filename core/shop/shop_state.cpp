#include "core/shop/shop_state.hpp"

#include "core/shop/rules.hpp"

namespace cutplan {

void ShopState::add_order(const OrderPtr& order) {
    orders[order->order->id] = order;
    if (order->state == OrderState::blocked) {
        blocked[order->number] = order;
    }
    if (order->order->due_at && !order->late) {
        not_yet_late[{*order->order->due_at, order->number}] = order;
    }
}

void ShopState::remove_order(const OrderRecord& order) {
    not_yet_late.erase({order.order->due_at.value_or(Timestamp{}), order.number});
    blocked.erase(order.number);
    orders.erase(order.order->id);
}

void ShopState::apply(const Changes& changes) {
    for (const auto& [id, edit] : changes.orders) {
        if (edit.before) {
            remove_order(*edit.before);
        }
        if (!edit.after->finished()) {
            add_order(edit.after);
        }
        updates.statuses.insert(id);
    }
    for (const auto& [key, record] : changes.stock) {
        if (record.gone()) {
            stock.erase(key);
        } else {
            stock[key] = record;
        }
        updates.stocks.insert(key.material);
    }
    apply_machines(changes);
    for (const auto& [material, count] : changes.attempts) {
        if (count > 0) {
            attempts[material] = count;
        } else {
            attempts.erase(material);
        }
    }
    for (const auto& [number, event] : changes.events) {
        updates.events.push_back(event);
    }
    last_plan_id = changes.last_plan_id.value_or(last_plan_id);
}

void ShopState::apply_machines(const Changes& changes) {
    std::map<std::string, Job> earlier_jobs;
    for (const auto& [id, edit] : changes.plans) {
        earlier_jobs.try_emplace(edit.after->machine, job_of(*this, edit.after->machine));
    }
    for (const auto& [id, record] : changes.machines) {
        earlier_jobs.try_emplace(id, job_of(*this, id));
        if (std::exchange(machines[id], record).latest != record.latest) {
            latest_plans.erase(id);
        }
    }
    for (const auto& [id, edit] : changes.plans) {
        const std::string& machine_id = edit.after->machine;
        if (machine(machine_id).latest == id) {
            latest_plans[machine_id] = edit.after;
            if (!edit.before || edit.before->state != edit.after->state) {
                updates.plans.insert(machine_id);
            }
        }
    }
    for (const auto& [id, joins] : changes.outgoing) {
        if (joins) {
            outgoing[changes.plans.at(id).after->machine].insert(id);
            continue;
        }
        for (auto& [machine_id, ids] : outgoing) {
            if (ids.erase(id) > 0 && !ids.empty()) {
                updates.plans.insert(machine_id);
            }
        }
    }
    for (const auto& [id, earlier] : earlier_jobs) {
        if (job_of(*this, id) != earlier) {
            updates.jobs.insert(id);
        }
    }
}

MachineRecord ShopState::machine(const std::string& id) const {
    const auto found = machines.find(id);
    return found == machines.end() ? MachineRecord{} : found->second;
}

}  // namespace cutplan

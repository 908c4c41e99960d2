#include "core/shop/shop_state.hpp"

#include "core/shop/rules.hpp"

namespace cutplan {

void Drafting::call(const DraftCall& call) {
    if (!due) {
        due = call;
        return;
    }
    due->since = std::min(due->since, call.since);
    if (call.urgency && (!due->urgency || *call.urgency < *due->urgency)) {
        due->urgency = call.urgency;
    }
}

void ShopState::add_order(const OrderPtr& order) {
    orders[order->order->id] = order;
    if (order->state == OrderState::blocked) {
        blocked[order->number] = order;
    }
    for (std::size_t line = 0; line < order->lines.size(); ++line) {
        if (order->open(line) > 0) {
            pools[order->order->lines[line].material][order->number] = order;
        }
    }
}

void ShopState::remove_order(const OrderRecord& order) {
    for (const OrderLine& line : order.order->lines) {
        const auto pool = pools.find(line.material);
        if (pool != pools.end() && pool->second.erase(order.number) > 0 && pool->second.empty()) {
            pools.erase(pool);
        }
    }
    blocked.erase(order.number);
    orders.erase(order.order->id);
}

void ShopState::apply(const Changes& changes, const DraftChanges& draft_changes) {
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
    for (const auto& [material, next] : draft_changes.drafting) {
        apply_drafting(material, next);
    }
    for (const auto& [id, turn] : draft_changes.turns) {
        turns[id] = turn;
    }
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

void ShopState::apply_drafting(const std::string& material, Drafting next) {
    if (!pools.contains(material)) {
        next.drafts.clear();
        next.line_limit.reset();
        // A machine may be waiting for the answer to an urgent call, so that one stands even with nothing to plan.
        if (next.due && !next.due->urgency) {
            next.due.reset();
        }
    }
    Drafting& present = drafting[material];
    if (present.drafts != next.drafts) {
        for (const auto* drafts : {&present.drafts, &next.drafts}) {
            for (const auto& draft : *drafts) {
                updates.queues.insert(draft->machine);
            }
        }
    }
    if (present.due) {
        waiting_materials.erase({present.due->since, material});
    }
    if (next.due && !next.running) {
        waiting_materials.emplace(next.due->since, material);
    }
    if (next.overtaken && next.stop) {
        *next.stop = true;
    }
    if (next.drafts.empty() && !next.due && !next.running) {
        drafting.erase(material);
    } else {
        present = std::move(next);
    }
}

MachineRecord ShopState::machine(const std::string& id) const {
    const auto found = machines.find(id);
    return found == machines.end() ? MachineRecord{} : found->second;
}

}  // namespace cutplan

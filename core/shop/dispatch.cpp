#include <algorithm>

#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

using DraftPtr = std::shared_ptr<const Draft>;

/// A machine's oldest draft goes next once it was passed over three times for newer orders, or 24 times in all.
constexpr int patience = 24;
constexpr int impatience_with_newcomer = 8;

/// 0 for a free machine, 1 for a busy one, 2 for a held one.
int delay_of(const Transaction& shop, const std::string& machine) {
    const MachineRecord record = shop.machine(machine);
    return record.held ? 2 : record.busy() ? 1 : 0;
}

std::size_t lines_in(const Plan& plan) {
    std::set<std::pair<std::string_view, std::string_view>> lines;
    for (const Pattern& pattern : plan.patterns) {
        for (const Cut& cut : pattern.cuts) {
            for (const Share& share : cut.lines) {
                lines.emplace(share.order, share.line);
            }
        }
    }
    return lines.size();
}

void take_outlooks(Transaction& shop, const DraftResult& result) {
    for (const LineOutlook& change : result.outlooks) {
        const OrderPtr order = shop.order(change.order_id);
        if (order && order->order->revision == change.revision && order->open(change.line) > 0) {
            shop.edit_order(change.order_id).lines[change.line].outlook = change.outlook;
        }
    }
}

/// The drafts that a free machine can take as they are: its own, and those of a like machine that is not free. Where
/// it could cut another's work but not by that draft, the material is drafted again.
std::vector<DraftPtr> drafts_on_offer(Transaction& shop, const MachineSettings& machine) {
    std::vector<DraftPtr> offered;
    std::vector<DraftPtr> to_redraft;
    for (const auto& [material, drafting] : shop.all_drafting()) {
        for (const DraftPtr& draft : drafting->drafts) {
            if (draft->machine == machine.id) {
                offered.push_back(draft);
            } else if (machine.cuts(material) && delay_of(shop, draft->machine) > 0) {
                if (draft->queued.plan->machine == machine.limits && is_current(shop, *draft, machine.id)) {
                    offered.push_back(draft);
                } else if (!drafting->due && !drafting->running &&
                           std::count(draft->declined.begin(), draft->declined.end(), machine.id) == 0) {
                    to_redraft.push_back(draft);
                }
            }
        }
    }
    for (const DraftPtr& draft : to_redraft) {
        shop.redraft(draft->queued.material, draft->urgency);
    }
    return offered;
}

/// Whether more urgent demand is about to be drafted. Calls made after the machine was ready do not count, or a steady
/// stream of orders would keep it waiting for ever.
bool is_worth_waiting(const Transaction& shop, const MachineSettings& machine, std::int64_t ready_since,
                      const Urgency& best) {
    const auto outranks = [&](const std::optional<DraftCall>& call) {
        return call && call->since <= ready_since && call->urgency && *call->urgency < best;
    };
    const auto all = shop.all_drafting();
    return std::any_of(all.begin(), all.end(), [&](const auto& entry) {
        return (outranks(entry.second->due) || outranks(entry.second->running)) && machine.cuts(entry.first);
    });
}

void note_choice(Turn& turn, const Draft& chosen, const Draft& oldest, std::int64_t last_number) {
    if (chosen.oldest == oldest.oldest) {
        turn = {};
        return;
    }
    turn.ready_since.reset();
    turn.passed_over_at = turn.passed_over_at.value_or(last_number);
    turn.impatience += chosen.urgency.number > *turn.passed_over_at ? impatience_with_newcomer : 1;
}

/// Releases or drops one draft; false if the machine has nothing to do for now.
bool serve_machine(Transaction& shop, const MachineSettings& machine) {
    const bool can_start = delay_of(shop, machine.id) == 0 && shop.last_plan_id() < max_plan_id;
    const std::vector<DraftPtr> offered = can_start ? drafts_on_offer(shop, machine) : std::vector<DraftPtr>{};
    Turn& turn = shop.edit_turn(machine.id);
    if (offered.empty()) {
        turn.ready_since.reset();
        return false;
    }
    const auto first_by = [&](auto key) {
        return *std::min_element(offered.begin(), offered.end(),
                                 [&](const DraftPtr& a, const DraftPtr& b) { return (*a).*key < (*b).*key; });
    };
    const DraftPtr oldest = first_by(&Draft::oldest);
    const bool overdue = turn.impatience >= patience;
    const DraftPtr chosen = overdue ? oldest : first_by(&Draft::urgency);
    turn.ready_since = turn.ready_since.value_or(shop.next_tick());
    if (!overdue && is_worth_waiting(shop, machine, *turn.ready_since, chosen->urgency)) {
        return false;
    }
    const std::string& material = chosen->queued.material;
    Drafting& drafting = shop.edit_drafting(material);
    std::erase(drafting.drafts, chosen);
    if (is_current(shop, *chosen, machine.id)) {
        drafting.overtaken = drafting.running.has_value();
        note_choice(turn, *chosen, *oldest, shop.state().last_number);
        release_draft(shop, *chosen, machine);
        shop.redraft(material);
    } else {
        // What is left of a stale draft keeps its place: the machine waits once more for it.
        shop.redraft(material, chosen->urgency);
        turn.ready_since = shop.next_tick();
    }
    return true;
}

}  // namespace

DraftTask begin_drafting(Transaction& shop, const std::string& material) {
    const ShopState& state = shop.state();
    Drafting& drafting = shop.edit_drafting(material);
    drafting.running = std::exchange(drafting.due, std::nullopt);
    drafting.stop = std::make_shared<std::atomic<bool>>(false);

    DraftTask task{.material = material, .settings = state.settings, .stop = drafting.stop};
    task.line_limit = drafting.line_limit.value_or(state.settings->draft_lines);
    for (const MachineSettings& machine : state.settings->machines) {
        if (machine.cuts(material)) {
            task.machines.push_back(&machine);
        }
    }
    std::stable_sort(task.machines.begin(), task.machines.end(),
                     [&](const auto* a, const auto* b) { return delay_of(shop, a->id) < delay_of(shop, b->id); });
    if (const auto pool = state.pools.find(material); pool != state.pools.end()) {
        task.orders.reserve(pool->second.size());
        for (const auto& [number, order] : pool->second) {
            task.orders.push_back(order);
        }
    }
    for (auto entry = state.stock.lower_bound({material, ""});
         entry != state.stock.end() && entry->first.material == material; ++entry) {
        task.counted.emplace_back(entry->first.id, entry->second);
    }
    return task;
}

void end_drafting(Transaction& shop, const DraftResult& result) {
    Drafting& drafting = shop.edit_drafting(result.material);
    const std::optional<DraftCall> answered = std::exchange(drafting.running, std::nullopt);
    const bool overtaken = std::exchange(drafting.overtaken, false);
    drafting.stop.reset();
    if (!answered) {
        return;
    }
    if (result.stopped || overtaken) {
        drafting.call({shop.next_tick(), answered->urgency});
        return;
    }
    const auto stale = std::find_if(result.drafts.begin(), result.drafts.end(),
                                    [&](const Draft& draft) { return !is_current(shop, draft, draft.machine); });
    if (stale != result.drafts.end()) {
        const auto is_awaited = [&](const Draft& draft) { return delay_of(shop, draft.machine) == 0; };
        if (drafting.missed && std::any_of(result.drafts.begin(), result.drafts.end(), is_awaited)) {
            drafting.line_limit = std::max<std::size_t>(1, lines_in(*stale->queued.plan) / 2);
        }
        drafting.missed = true;
        drafting.call({shop.next_tick(), answered->urgency});
        return;
    }
    drafting.missed = false;
    if (std::exchange(drafting.line_limit, std::nullopt)) {
        shop.redraft(result.material);
    }
    drafting.drafts.clear();
    for (const Draft& draft : result.drafts) {
        drafting.drafts.push_back(std::make_shared<const Draft>(draft));
    }
    take_outlooks(shop, result);
}

void dispatch(Transaction& shop) {
    for (bool moved = true; moved;) {
        moved = false;
        for (const MachineSettings& machine : shop.settings().machines) {
            moved = serve_machine(shop, machine) || moved;
        }
    }
}

}  // namespace cutplan

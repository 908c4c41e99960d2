#include <algorithm>

#include "core/shop/dispatcher.hpp"
#include "core/shop/line_shapes.hpp"
#include "core/shop/supply.hpp"

namespace cutplan {
namespace {

bool can_be_recalled(const Transaction& shop, const MachineSettings& machine) {
    const MachineRecord record = shop.machine(machine.id);
    return machine.recall && record.busy() && !record.recalled && !record.in_doubt;
}

void recall_plan(Transaction& shop, const MachineSettings& machine, const std::string& order_id, std::string cause) {
    MachineRecord& record = shop.edit_machine(machine.id);
    record.recalled = true;
    shop.log({{}, "plan_recalled", order_id, record.latest, machine.id, std::move(cause)});
}

bool is_stock_recalled(Transaction& shop, const std::string& material) {
    const std::vector<MachineSettings>& machines = shop.settings().machines;
    return std::any_of(machines.begin(), machines.end(), [&](const MachineSettings& machine) {
        return shop.machine(machine.id).recalled && latest_plan_of(shop, machine.id)->material == material;
    });
}

/// Whether too little free stock is long enough for the run's pieces.
bool lacks_stock(const Transaction& shop, const ScheduledRun& run) {
    Count pieces = 0;
    for (const Stock& stock : supply_of(shop.settings(), shop.state().stock, run.material).free) {
        const bool holds_it = stock.length >= run.pattern.stock_length - run.pattern.rest;
        pieces += holds_it ? stock.quantity.value_or(run.pattern.repeat) : 0;
    }
    return pieces < run.pattern.repeat;
}

/// Whether the run lacks stock that the plan has reserved beyond its stock piece in hand.
bool holds_stock_for(const Transaction& shop, const ReleasedPlan& plan, const ScheduledRun& run) {
    if (run.material != plan.material || !lacks_stock(shop, run)) {
        return false;
    }
    const std::size_t in_hand = pattern_in_hand(plan);
    for (std::size_t place = in_hand; place < plan.progress.size(); ++place) {
        if (plan.plan->patterns[place].stock == run.pattern.stock && plan.to_cut(place) > (place == in_hand ? 1 : 0)) {
            return true;
        }
    }
    return false;
}

/// The pieces of which a revision wants fewer than before, and fewer than are released.
std::set<Piece> pieces_in_excess(const OrderRecord& before, const OrderRecord& after, const std::string& material,
                                 const Surplus& shop_surplus) {
    struct Pieces {
        Count asked_before = 0;
        Count asked = 0;
        Count tolerated = 0;
        Count released = 0;
    };
    std::map<Piece, Pieces> all;
    for (const OrderLine& line : before.order->lines) {
        all[line.piece()].asked_before += line.material == material ? line.quantity : 0;
    }
    for (const OrderLine& line : after.order->lines) {
        const Count most = after.order->most_for(line, shop_surplus);
        all[line.piece()].asked += line.material == material ? line.quantity : 0;
        all[line.piece()].tolerated += line.material != material ? 0 : most < unlimited ? most : line.quantity;
    }
    for (const auto& [key, tally] : after.tallies) {
        all[key.piece].released += key.material == material ? tally.released : 0;
    }
    std::set<Piece> excess;
    for (const auto& [piece, pieces] : all) {
        if (pieces.asked < pieces.asked_before && pieces.released > pieces.tolerated) {
            excess.insert(piece);
        }
    }
    return excess;
}

/// Whether the share's pieces are still ordered, but may no longer lie as they do.
bool is_turned_wrongly(LineShapes& shapes, const Order& order, const Cut& cut, const Share& share) {
    return share.turned != Turn::none &&
           std::any_of(order.lines.begin(), order.lines.end(), [&](const OrderLine& line) {
               return line.id == share.line && line.piece() == cut.piece_of(share) &&
                      !turn_to_lie(shapes.shape_for(line), cut.ends);
           });
}

}  // namespace

void Dispatcher::recall_wrong_plans(Transaction& shop, const OrderRecord& before, const OrderRecord& after) {
    const Order& order = *after.order;
    for (const MachineSettings& machine : shop.settings().machines) {
        const PlanId latest = shop.machine(machine.id).latest;
        if (!can_be_recalled(shop, machine) || !std::binary_search(after.plans.begin(), after.plans.end(), latest)) {
            continue;
        }
        const std::shared_ptr<const ReleasedPlan> plan = shop.plan(latest);
        const bool all_wrong = after.cancelled() || !may_cut(machine, order) || order.not_before > shop.now();
        const std::set<Piece> excess = pieces_in_excess(before, after, plan->material, shop.settings().surplus);
        LineShapes shapes{shop};
        bool is_wrong = false;
        each_uncut_share(*plan, From::next_piece, [&](std::size_t, const Cut& cut, const Share& share, Count) {
            is_wrong = is_wrong || (share.order == order.id && (all_wrong || excess.contains(cut.piece_of(share)) ||
                                                                is_turned_wrongly(shapes, order, cut, share)));
        });
        if (is_wrong) {
            recall_plan(shop, machine, order.id, after.cancelled() ? "the order is cancelled" : "the order is revised");
        }
    }
}

std::optional<std::int64_t> Dispatcher::recall_above(Transaction& shop, const MachineSettings& machine) const {
    const Station& station = stations_.at(machine.id);
    const MachineRecord record = shop.machine(machine.id);
    if (!can_be_recalled(shop, machine) || record.held || record.silent || station.turn == record.latest) {
        return std::nullopt;
    }
    const std::shared_ptr<const ReleasedPlan> plan = shop.plan(record.latest);
    // A run is broken only where both of its parts have their min_repeat.
    const Count least = machine.limits.min_repeat;
    const Count left_of_run = plan->to_cut(pattern_in_hand(*plan)) - 1;
    if (loaded_after(plan.get(), station.pace, Until::end_of_piece_in_hand).repeat < least ||
        (left_of_run > 0 && left_of_run < least)) {
        return std::nullopt;
    }
    std::optional<std::int64_t> highest;
    each_uncut_share(*plan, From::next_piece, [&](std::size_t, const Cut&, const Share& share, Count) {
        highest = std::max(highest, std::optional{shop.order(share.order)->order->priority});
    });
    return highest;
}

void Dispatcher::recall_for_priority(Transaction& shop, const MachineSettings& machine) {
    const std::optional<std::int64_t> above = recall_above(shop, machine);
    if (!above) {
        return;
    }
    const std::shared_ptr<const ReleasedPlan> plan = latest_plan_of(shop, machine.id);
    // Such a schedule may have filled a run with pieces or stock that only a recall frees.
    const bool assumed = agenda_.notes().assumes_recalls;
    for (const MachineSettings& other : shop.settings().machines) {
        const bool is_own = other.id == machine.id;
        if (!is_own && (!assumed || shop.machine(other.id).held || is_stock_recalled(shop, plan->material))) {
            continue;
        }
        Claims claims{shop, other};
        for (const RunPtr& run : agenda_.lane(other.id)) {
            const Claims::Wanted wanted = claims.wanted_of(*run);
            if (!wanted.urgency || wanted.not_before > shop.now() || (wanted.pattern.repeat == 0 && !assumed)) {
                continue;
            }
            if (-wanted.urgency->minus_priority <= *above) {
                break;
            }
            if (is_own || holds_stock_for(shop, *plan, *run)) {
                recall_plan(shop, machine, wanted.most_urgent, "the order has a higher priority");
                call(Need::schedule);
                return;
            }
        }
    }
}

}  // namespace cutplan

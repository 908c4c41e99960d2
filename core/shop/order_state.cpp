#include <algorithm>

#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

bool has_uncut_pieces(const ReleasedPlan& released, const std::string& order_id) {
    for (std::size_t place = 0; place < released.progress.size(); ++place) {
        const PatternProgress& progress = released.progress[place];
        const std::vector<Cut>& cuts = released.plan->patterns[place].cuts;
        for (std::size_t cut = 0; cut < cuts.size(); ++cut) {
            const std::vector<Booking> bookings =
                book_cut(cuts[cut], progress.done, progress.scrap[cut], released.dropped(place));
            for (std::size_t share = 0; share < bookings.size(); ++share) {
                if (cuts[cut].lines[share].order == order_id && bookings[share].cut < bookings[share].released) {
                    return true;
                }
            }
        }
    }
    return false;
}

std::optional<Block> stranded_on_removed_machine(Transaction& shop, const OrderRecord& order) {
    for (const auto& [id, machine] : shop.state().machines) {
        if (machine.busy() && std::binary_search(order.plans.begin(), order.plans.end(), machine.latest) &&
            shop.settings().machine(id) == nullptr && shop.machine(id).busy() &&
            has_uncut_pieces(*shop.plan(machine.latest), order.order->id)) {
            return Block{Reason::no_machine, "plan " + std::to_string(machine.latest) + " is on " + id +
                                                 ", which is no longer configured; complete or abort that plan"};
        }
    }
    return std::nullopt;
}

std::optional<Block> block_of(Transaction& shop, const OrderRecord& order) {
    for (std::size_t line = 0; line < order.lines.size(); ++line) {
        if (const std::optional<Block>& block = order.lines[line].outlook.block) {
            return Block{block->reason, "line " + order.order->lines[line].id + ": " + block->message};
        }
    }
    return stranded_on_removed_machine(shop, order);
}

bool is_all_cut(const OrderRecord& order) {
    return std::equal(order.lines.begin(), order.lines.end(), order.order->lines.begin(),
                      [&](const LineRecord& line, const OrderLine& wanted) {
                          return line.cut >= wanted.quantity || (line.outlook.exhausted && line.cut == line.released &&
                                                                 line.cut >= order.order->least_for(wanted));
                      });
}

void tidy_outlooks(OrderRecord& order) {
    for (std::size_t line = 0; line < order.lines.size(); ++line) {
        Outlook& outlook = order.lines[line].outlook;
        if (order.cancelled() || order.lines[line].released >= order.order->lines[line].quantity) {
            outlook = {};
        } else if (outlook.exhausted) {
            outlook = {.exhausted = true};
        }
    }
}

void settle_lateness(OrderRecord& order, Timestamp now) {
    if (order.finished() || order.block) {
        order.ready_at.reset();
    }
    if (order.finished()) {
        order.late_reason.reset();
    }
    const Timestamp ready = order.completed_at.value_or(std::max(now, order.ready_at.value_or(now)));
    order.late = !order.cancelled() && order.order->due_at && ready > *order.order->due_at;
}

OrderState stage_of(const OrderRecord& order) {
    OrderState stage = OrderState::accepted;
    for (const LineRecord& line : order.lines) {
        stage = std::max({stage, line.cut > 0 ? OrderState::in_progress : stage,
                          line.released > 0 ? OrderState::released : stage,
                          line.outlook.planned ? OrderState::planned : stage});
    }
    return stage;
}

}  // namespace

void settle_order(Transaction& shop, OrderRecord& order) {
    tidy_outlooks(order);
    const OrderState earlier = order.state;
    const std::optional<Block> earlier_block = std::exchange(order.block, std::nullopt);
    if (!order.cancelled()) {
        const bool complete = is_all_cut(order);
        order.block = complete ? std::nullopt : block_of(shop, order);
        order.state = complete ? OrderState::completed : order.block ? OrderState::blocked : stage_of(order);
    }
    order.finished_at = order.finished() ? std::optional{shop.now()} : std::nullopt;

    const std::string& id = order.order->id;
    if (order.state == OrderState::completed && earlier != OrderState::completed) {
        order.completed_at = shop.now();
        shop.log({.kind = "order_completed", .order_id = id});
    } else if (!order.finished() && earlier == OrderState::completed) {
        order.completed_at.reset();
        shop.log({.kind = "order_reopened", .order_id = id});
    }
    settle_lateness(order, shop.now());
    if (order.block && order.block != earlier_block) {
        shop.log({.kind = "order_blocked",
                  .order_id = id,
                  .detail = std::string{reason_name(order.block->reason)} + ": " + order.block->message});
    } else if (earlier_block && !order.block && !order.finished()) {
        shop.log({.kind = "order_unblocked", .order_id = id});
    }
}

}  // namespace cutplan

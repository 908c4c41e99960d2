#include <algorithm>

#include "core/model/length_text.hpp"
#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

constexpr std::size_t most_warnings = 100;

bool same_content(const Order& a, const Order& b) {
    return a.due_at == b.due_at && a.priority == b.priority && a.customer == b.customer && a.machine == b.machine &&
           a.surplus == b.surplus && a.lines == b.lines;
}

std::shared_ptr<const Order> without_document(const Order& order) {
    return std::make_shared<const Order>(Order{order.id, order.revision, order.due, order.due_at, order.priority,
                                               order.customer, order.machine, order.surplus, order.lines});
}

void redraft_open_lines(Transaction& shop, const OrderRecord& order, const std::optional<Urgency>& urgency) {
    for (std::size_t line = 0; line < order.lines.size(); ++line) {
        if (order.open(line) > 0) {
            shop.redraft(order.order->lines[line].material, urgency);
        }
    }
}

/// Names the released pieces that `wanted` no longer asks for, but for surplus that `earlier` did not ask for either.
std::vector<Fault> unchangeable_pieces(const OrderRecord& earlier, const std::vector<OrderLine>& wanted, Unit unit) {
    struct Pieces {
        Tally tally{};
        Count asked_before = 0;
        Count asked = 0;
    };
    std::map<std::pair<std::string, Length>, Pieces> all;
    for (const auto& [key, tally] : earlier.tallies) {
        Tally& sum = all[{key.material, key.length}].tally;
        sum = {sum.released + tally.released, sum.cut + tally.cut};
    }
    for (const OrderLine& line : earlier.order->lines) {
        all[{line.material, line.length}].asked_before += line.quantity;
    }
    for (const OrderLine& line : wanted) {
        all[{line.material, line.length}].asked += line.quantity;
    }
    std::vector<Fault> warnings;
    for (const auto& [key, pieces] : all) {
        if (std::min(pieces.tally.released, pieces.asked_before) > pieces.asked && warnings.size() < most_warnings) {
            warnings.push_back({"already_released", "lines",
                                std::to_string(pieces.tally.released) + " x " + readable_text(key.second, unit) +
                                    " of " + key.first + " already released (" + std::to_string(pieces.tally.cut) +
                                    " cut) cannot be taken back; " + std::to_string(pieces.asked) + " now wanted"});
        }
    }
    return warnings;
}

bool has_uncut_pieces(const ReleasedPlan& released, const std::string& order_id) {
    for (std::size_t place = 0; place < released.progress.size(); ++place) {
        const PatternProgress& progress = released.progress[place];
        const std::vector<Cut>& cuts = released.plan->patterns[place].cuts;
        for (std::size_t cut = 0; cut < cuts.size(); ++cut) {
            const std::vector<Booking> bookings = book_cut(cuts[cut], progress.done, progress.scrap[cut], false);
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
                      [](const LineRecord& line, const OrderLine& wanted) { return line.cut >= wanted.quantity; });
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

Receipt submit_order(Transaction& shop, const Order& order) {
    Receipt receipt{.order_id = order.id, .revision = order.revision};
    const OrderPtr stored = shop.order(order.id);
    if (!stored) {
        const OrderRecord& added = shop.add_order(without_document(order));
        shop.changes().document = order.document;
        redraft_open_lines(shop, added, added.urgency());
        return receipt;
    }
    const std::string revision = "revision " + std::to_string(stored->order->revision);
    if (stored->cancelled()) {
        return rejected(receipt, "cancelled", "order_id", "this order was cancelled for good; use a new order_id");
    }
    if (order.revision < stored->order->revision) {
        return rejected(receipt, "superseded", "revision", revision + " is already stored, and stands");
    }
    if (order.revision == stored->order->revision) {
        return same_content(order, *stored->order)
                   ? duplicate(receipt)
                   : rejected(receipt, "conflict", "revision",
                              revision + " is stored with other content; raise the revision to change the order");
    }
    receipt.warnings = unchangeable_pieces(*stored, order.lines, shop.settings().unit);
    redraft_open_lines(shop, *stored, std::nullopt);
    OrderRecord& revised = shop.edit_order(order.id);
    revised.order = without_document(order);
    revised.lines.clear();
    revised.share_out();
    shop.changes().document = order.document;
    redraft_open_lines(shop, revised, revised.urgency());
    shop.log({.kind = "order_revised", .order_id = order.id, .detail = "revision " + std::to_string(order.revision)});
    return receipt;
}

Receipt cancel_order(Transaction& shop, const Cancel& cancel) {
    Receipt receipt{.order_id = cancel.order_id};
    const OrderPtr stored = shop.order(cancel.order_id);
    if (stored && stored->cancelled()) {
        return duplicate(receipt);
    }
    if (stored) {
        receipt.revision = stored->order->revision;
        receipt.warnings = unchangeable_pieces(*stored, {}, shop.settings().unit);
        redraft_open_lines(shop, *stored, std::nullopt);
    } else {
        receipt.warnings.push_back({"unknown_order", "order_id", "no such order has come; it is refused if it does"});
        shop.add_order(std::make_shared<const Order>(Order{.id = cancel.order_id, .revision = 0}));
    }
    shop.edit_order(cancel.order_id).state = OrderState::cancelled;
    shop.log({.kind = "order_cancelled", .order_id = cancel.order_id});
    return receipt;
}

void settle_order(Transaction& shop, OrderRecord& order) {
    for (std::size_t line = 0; line < order.lines.size(); ++line) {
        if (order.open(line) == 0) {
            order.lines[line].outlook = {};
        }
    }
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
    if (order.block && order.block != earlier_block) {
        shop.log({.kind = "order_blocked",
                  .order_id = id,
                  .detail = std::string{reason_name(order.block->reason)} + ": " + order.block->message});
    } else if (earlier_block && !order.block && !order.finished()) {
        shop.log({.kind = "order_unblocked", .order_id = id});
    }
}

}  // namespace cutplan

#include <algorithm>

#include "core/model/ends_text.hpp"
#include "core/shop/line_shapes.hpp"
#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

bool same_content(const Order& a, const Order& b) {
    // A day is the same day in any time zone.
    return (a.due_at == b.due_at || (!a.due.empty() && a.due == b.due)) && a.priority == b.priority &&
           a.customer == b.customer && a.machine == b.machine && a.surplus == b.surplus && a.lines == b.lines &&
           a.shortfall_millionths == b.shortfall_millionths && a.late_cost == b.late_cost &&
           a.not_before == b.not_before;
}

std::shared_ptr<const Order> without_document(Order order) {
    std::string{}.swap(order.document);
    return std::make_shared<const Order>(std::move(order));
}

/// Names the released pieces that `wanted` no longer asks for, but for surplus that `earlier` did not ask for either.
std::vector<Fault> unchangeable_pieces(const OrderRecord& earlier, const std::vector<OrderLine>& wanted, Unit unit) {
    struct Pieces {
        Tally tally{};
        Count asked_before = 0;
        Count asked = 0;
    };
    std::map<std::pair<std::string, Piece>, Pieces> all;
    for (const auto& [key, tally] : earlier.tallies) {
        Tally& sum = all[{key.material, key.piece}].tally;
        sum = {sum.released + tally.released, sum.cut + tally.cut};
    }
    for (const OrderLine& line : earlier.order->lines) {
        all[{line.material, line.piece()}].asked_before += line.quantity;
    }
    for (const OrderLine& line : wanted) {
        all[{line.material, line.piece()}].asked += line.quantity;
    }
    std::vector<Fault> warnings;
    for (const auto& [key, pieces] : all) {
        if (std::min(pieces.tally.released, pieces.asked_before) > pieces.asked && warnings.size() < most_warnings) {
            warnings.push_back({"already_released", "lines",
                                std::to_string(pieces.tally.released) + " x " + piece_text(key.second, unit) + " of " +
                                    key.first + " already released (" + std::to_string(pieces.tally.cut) +
                                    " cut) stay so, unless their plan is recalled; " + std::to_string(pieces.asked) +
                                    " now wanted"});
        }
    }
    return warnings;
}

/// Rejects the receipt for a line whose slants would cross at the depth of its stock.
bool check_slants(Transaction& shop, const Order& order, Receipt& receipt) {
    LineShapes shapes{shop};
    for (std::size_t place = 0; place < order.lines.size(); ++place) {
        const OrderLine& line = order.lines[place];
        const Length depth = shapes.profile_for(line).depth.value_or(Length{});
        if (std::optional<std::string> crossing = crossing_slants(line.piece(), depth, shop.settings().unit)) {
            reject(receipt, {"out_of_range", "lines[" + std::to_string(place) + "].length", std::move(*crossing)});
            return false;
        }
    }
    return true;
}

}  // namespace

Receipt submit_order(Transaction& shop, const Order& order) {
    Receipt receipt{.order_id = order.id, .revision = order.revision};
    const OrderPtr stored = shop.order(order.id);
    const bool is_news = !stored || (!stored->cancelled() && order.revision > stored->order->revision);
    if (is_news && !check_slants(shop, order, receipt)) {
        return receipt;
    }
    if (!stored) {
        shop.add_order(without_document(order));
        shop.changes().document = order.document;
        shop.log(
            {.kind = "order_accepted", .order_id = order.id, .detail = "revision " + std::to_string(order.revision)});
        warn_of_near_materials(shop.state(), order, receipt.warnings);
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
        // The same message may read differently now: in another time zone, or with keys that were once unknown.
        return same_content(order, *stored->order) || shop.is_stored_document(order)
                   ? duplicate(receipt)
                   : rejected(receipt, "conflict", "revision",
                              revision + " is stored with other content; raise the revision to change the order");
    }
    receipt.warnings = unchangeable_pieces(*stored, order.lines, shop.settings().unit);
    warn_of_near_materials(shop.state(), order, receipt.warnings);
    OrderRecord& revised = shop.edit_order(order.id);
    revised.order = without_document(order);
    revised.lines.clear();
    revised.ready_at.reset();
    revised.share_out();
    shop.changes().document = order.document;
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
    } else {
        receipt.warnings.push_back({"unknown_order", "order_id", "no such order has come; it is refused if it does"});
        shop.add_order(std::make_shared<const Order>(Order{.id = cancel.order_id, .revision = 0}));
    }
    shop.edit_order(cancel.order_id).state = OrderState::cancelled;
    shop.log({.kind = "order_cancelled", .order_id = cancel.order_id});
    return receipt;
}

}  // namespace cutplan

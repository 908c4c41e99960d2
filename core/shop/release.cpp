#include <algorithm>

#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

/// What a plan makes for one line.
struct Claim {
    Length length{};
    Count quantity = 0;
    Count surplus = 0;
};
/// By line id.
using Claims = std::map<std::string_view, Claim>;

std::map<std::string, Claims> claims_by_order(const Plan& plan) {
    std::map<std::string, Claims> orders;
    for (const Pattern& pattern : plan.patterns) {
        for (const Cut& cut : pattern.cuts) {
            for (const Share& share : cut.lines) {
                Claim& claim = orders[share.order][share.line];
                claim = {cut.length, claim.quantity + share.quantity, claim.surplus + share.surplus};
            }
        }
    }
    return orders;
}

bool still_wants(const OrderRecord& order, const std::string& material, const Claims& claims, const Surplus& surplus) {
    std::size_t covered = 0;
    for (std::size_t line = 0; line < order.lines.size(); ++line) {
        const OrderLine& wanted = order.order->lines[line];
        const auto claim = claims.find(wanted.id);
        if (claim != claims.end() && wanted.material == material && wanted.length == claim->second.length &&
            order.open(line) >= std::max<Count>(1, claim->second.quantity - claim->second.surplus) &&
            order.allowed(line, surplus) >= claim->second.quantity) {
            ++covered;
        }
    }
    return covered == claims.size();
}

/// Repeats, by stock id and length.
std::map<std::pair<std::string, Length>, Count> counted_stock_use(const ShopSettings& settings,
                                                                  const QueuedDraft& draft) {
    const std::vector<Stock> standard = settings.standard_stock(draft.material);
    std::map<std::pair<std::string, Length>, Count> use;
    for (const Pattern& pattern : draft.plan->patterns) {
        if (std::none_of(standard.begin(), standard.end(), [&](const Stock& s) { return s.id == pattern.stock; })) {
            use[{pattern.stock, pattern.stock_length}] += pattern.repeat;
        }
    }
    return use;
}

void mark_released(OrderRecord& order, const ReleasedPlan& plan, const Claims& claims) {
    for (const auto& [line, claim] : claims) {
        order.tallies[{plan.material, claim.length, std::string{line}}].released += claim.quantity;
    }
    for (std::size_t line = 0; line < order.lines.size(); ++line) {
        if (claims.contains(order.order->lines[line].id)) {
            order.lines[line].outlook.planned = false;
        }
    }
    order.plans.push_back(plan.id);
    order.share_out();
}

}  // namespace

bool is_current(Transaction& shop, const Draft& draft, const std::string& machine) {
    const std::string& material = draft.queued.material;
    for (const auto& [stock, repeats] : counted_stock_use(shop.settings(), draft.queued)) {
        const StockRecord* record = shop.stock({material, stock.first});
        if (record == nullptr || record->length != stock.second || record->free() < repeats) {
            return false;
        }
    }
    for (const auto& [id, claims] : claims_by_order(*draft.queued.plan)) {
        const OrderPtr order = shop.order(id);
        if (!order || (!order->order->machine.empty() && order->order->machine != machine) ||
            !still_wants(*order, material, claims, shop.settings().surplus)) {
            return false;
        }
    }
    return true;
}

void release_draft(Transaction& shop, const Draft& draft, const MachineSettings& machine) {
    const QueuedDraft& queued = draft.queued;
    ReleasedPlan& released = shop.add_plan(
        {.machine = machine.id, .material = queued.material, .released_at = shop.now(), .plan = queued.plan});
    const auto counted = counted_stock_use(shop.settings(), queued);
    for (const auto& [stock, repeats] : counted) {
        shop.edit_stock({queued.material, stock.first}).reserved += repeats;
    }
    for (const Pattern& pattern : queued.plan->patterns) {
        released.progress.push_back({.scrap = std::vector<Count>(pattern.cuts.size()),
                                     .counted = counted.contains({pattern.stock, pattern.stock_length})});
    }
    for (const auto& [id, claims] : claims_by_order(*queued.plan)) {
        mark_released(shop.edit_order(id), released, claims);
    }
    shop.edit_machine(machine.id).latest = released.id;
    if (shop.state().attempts.contains(queued.material)) {
        shop.changes().attempts[queued.material] = 0;
    }
    shop.log({.kind = "plan_released",
              .plan_id = released.id,
              .machine = machine.id,
              .detail = queued.material + ": stock " + std::to_string(queued.plan->summary.stock_used) + ", patterns " +
                        std::to_string(queued.plan->patterns.size()) + ", orders " +
                        std::to_string(queued.orders.size())});
    if (!machine.feedback) {
        shop.changes().outgoing[released.id] = true;
        complete_plan(shop, released.id, "the controller only listens");
    }
}

}  // namespace cutplan

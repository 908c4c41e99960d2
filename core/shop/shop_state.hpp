#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/shop/shop.hpp"

namespace cutplan {

using OrderPtr = std::shared_ptr<const OrderRecord>;
/// By number, so oldest first.
using OrderSet = std::map<std::int64_t, OrderPtr>;

/// The shop's memory: what is open, and none of the history.
struct ShopState {
    std::shared_ptr<const ShopSettings> settings{};
    std::unordered_map<std::string, OrderPtr> orders{};
    OrderSet blocked{};
    /// Those with a due date that are not late, by that date and number.
    std::map<std::pair<Timestamp, std::int64_t>, OrderPtr> not_yet_late{};
    std::map<StockKey, StockRecord> stock{};
    std::map<std::string, MachineRecord> machines{};
    /// By machine.
    std::map<std::string, std::shared_ptr<const ReleasedPlan>> latest_plans{};
    std::map<std::string, std::set<PlanId>> outgoing{};
    std::map<std::string, Count> attempts{};
    std::int64_t last_number = 0;
    PlanId last_plan_id = 0;

    Updates updates{};

    void add_order(const OrderPtr& order);
    /// Takes over what the store has committed.
    void apply(const Changes& changes);
    [[nodiscard]] MachineRecord machine(const std::string& id) const;

private:
    void remove_order(const OrderRecord& order);
    void apply_machines(const Changes& changes);
};

}  // namespace cutplan

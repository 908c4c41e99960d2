#pragma once

#include <string>

#include "core/shop/shop_state.hpp"

namespace cutplan {

/// The shop as one request leaves it. Rules edit copies, and the state takes these over only once the store has
/// committed them, so a transaction that fails or is dropped leaves no trace.
class Transaction {
public:
    /// Its events name the `user`.
    Transaction(ShopState& state, ShopStore& store, Timestamp now, std::string user = {});

    [[nodiscard]] Timestamp now() const { return now_; }
    /// In the shop's time zone: `2027-01-15`.
    [[nodiscard]] std::string day_of(Timestamp time) const;
    [[nodiscard]] const ShopSettings& settings() const { return *state_.settings; }
    /// As it was before this transaction.
    [[nodiscard]] const ShopState& state() const { return state_; }
    Changes& changes() { return changes_; }

    /// Null if unknown. Finished orders and ended plans come from the store.
    OrderPtr order(const std::string& id);
    OrderRecord& edit_order(const std::string& id);
    OrderRecord& add_order(std::shared_ptr<const Order> order);

    std::shared_ptr<const ReleasedPlan> plan(PlanId id);
    ReleasedPlan& edit_plan(PlanId id);
    /// Gives it the next id.
    ReleasedPlan& add_plan(ReleasedPlan plan);
    [[nodiscard]] PlanId last_plan_id() const { return changes_.last_plan_id.value_or(state_.last_plan_id); }

    [[nodiscard]] const StockRecord* stock(const StockKey& key) const;
    StockRecord& edit_stock(const StockKey& key);

    [[nodiscard]] MachineRecord machine(const std::string& id) const;
    MachineRecord& edit_machine(const std::string& id);
    /// The stored ones, oldest first.
    std::vector<TimedWork> timings(const std::string& machine) { return store_.timings(machine); }

    /// False if the request was accepted before.
    bool is_new_request(RequestKey key);
    /// Whether this is the message that the order's stored revision came in.
    bool is_stored_document(const Order& order) { return store_.has_document(order.id, order.document); }
    /// That of the latest event or order.
    [[nodiscard]] std::int64_t last_number() const { return last_number_; }
    /// Sets the event's time and user.
    void log(Event event);

    /// Settles the state of every edited order, stores the changes and takes them over.
    void commit();

private:
    ShopState& state_;
    ShopStore& store_;
    Timestamp now_;
    std::string user_;
    std::int64_t last_number_;
    Changes changes_;
    std::map<std::string, OrderPtr> fetched_orders_;
    std::map<PlanId, std::shared_ptr<const ReleasedPlan>> fetched_plans_;
};

}  // namespace cutplan

#pragma once

#include <map>
#include <set>
#include <stdexcept>
#include <tuple>

#include "tests/unit/shop/floor.hpp"

namespace cutplan::test {

/// A real database that can be made to fail, and that keeps what the auditor needs of every commit.
class WatchedStore final : public ShopStore {
public:
    OpenState load() override { return store_.load(); }
    std::optional<OrderRecord> find_order(const std::string& id) override { return store_.find_order(id); }
    std::optional<ReleasedPlan> find_plan(PlanId id) override { return store_.find_plan(id); }
    bool has_request(const RequestKey& key) override { return store_.has_request(key); }
    bool has_document(const std::string& order_id, const std::string& document) override {
        return store_.has_document(order_id, document);
    }
    std::vector<TimedWork> timings(const std::string& machine) override { return store_.timings(machine); }
    std::vector<std::string> finished_orders(Timestamp until, std::size_t most) override {
        return store_.finished_orders(until, most);
    }
    void commit(const Changes& changes) override;

    bool is_full = false;
    std::map<StockKey, StockRecord> stock;
    Yield total;
    std::map<PlanId, ReleasedPlan> plans;
    std::vector<ReleasedPlan> new_plans;

private:
    SqliteStore store_{":memory:"};
};

/// Keeps books of its own from the accepted messages and the released plans, and holds the shop to them.
/// Throws std::logic_error for a broken rule.
class Auditor {
public:
    explicit Auditor(WatchedStore& store) : store_{store} {}

    void accept(const Order& order) { orders_[order.id] = order; }
    void accept(const Cancel& cancel) { cancelled_.insert(cancel.order_id); }
    void accept(const StockSet& request);
    void accept(const StockAdjust& request);
    void accept(const Progress& progress);
    void accept(const Command& command);

    void check_step(Shop& shop, const ShopSettings& settings);
    /// Reads everything back from the database.
    void check_store() const;
    /// For a shop with nothing left to do.
    void check_end(const Shop& shop, const ShopSettings& settings) const;
    /// As a new connection does.
    void republish(const Shop& shop) { publish(shop, shop.all_topics()); }
    /// A restart changes nothing but what depends on the clock.
    void check_restart(const Shop& shop, const ShopSettings& settings);
    /// The retained topics show the present state.
    void check_topics(const Shop& shop, const ShopSettings& settings) const;

    [[nodiscard]] const std::map<PlanId, ReleasedPlan>& plans() const { return plans_; }

private:
    /// Order, material and length.
    using PieceKey = std::tuple<std::string, std::string, Length>;

    /// One cut stock piece.
    struct Bar {
        std::string heat{};
        std::string remnant{};
        /// The stocktake whose quantity it lowered, if it did.
        std::optional<std::int64_t> taken_from{};
    };

    void accept_once(const std::string& request_id);
    void add_plan(ReleasedPlan plan, const ShopSettings& settings);
    void advance(ReleasedPlan& plan, std::size_t place, Count done, const std::string& heat);
    void take_back(ReleasedPlan& plan, std::size_t place);
    void correct(ReleasedPlan& plan, const Command& command);
    void skip(ReleasedPlan& plan, const Command& command);
    /// Null unless the pattern's stock is counted, and its id still means that stock.
    StockRecord* stock_of(const ReleasedPlan& plan, std::size_t place);
    void publish(const Shop& shop, const Updates& updates);
    [[nodiscard]] std::map<PieceKey, Tally> tallies() const;
    [[nodiscard]] Count wanted(const PieceKey& key) const;
    void check_new_plans(const std::vector<ReleasedPlan>& plans, const std::map<PieceKey, Tally>& all) const;
    void check_statuses(const std::map<PieceKey, Tally>& all) const;
    void check_jobs(const ShopSettings& settings) const;
    void check_stock();
    void check_balance() const;
    [[nodiscard]] bool is_true(Reason reason, const Order& order, const OrderLine& line,
                               const ShopSettings& settings) const;

    WatchedStore& store_;
    std::map<std::string, Order> orders_;
    std::set<std::string> cancelled_;
    std::map<StockKey, StockRecord> stock_;
    std::map<PlanId, ReleasedPlan> plans_;
    std::map<std::pair<PlanId, std::size_t>, std::vector<Bar>> bars_;
    std::set<std::string> requests_;
    std::set<std::string> held_;
    std::map<std::string, MaterialStock> levels_;
    std::map<std::string, OrderStatus> statuses_;
    std::map<std::string, Job> jobs_;
};

void require(bool holds, const char* rule);

}  // namespace cutplan::test

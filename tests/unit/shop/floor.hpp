#pragma once

#include <memory>
#include <string>
#include <vector>

#include "adapters/lp/lp_solve.hpp"
#include "adapters/sqlite/sqlite_store.hpp"
#include "core/shop/shop.hpp"

namespace cutplan::test {

inline Length mm(Count millimetres) {
    return Length::from_mm(millimetres);
}

/// `saw`, with no kerf, and endless `steel` and `brass` of 6,000 mm. `oak` has only what is counted.
inline ShopSettings plain_settings() {
    return {.machines = {{"saw"}}, .stock = {{"steel", mm(6000)}, {"brass", mm(6000)}}};
}

/// Lines are (millimetres, quantity), and get the ids "1", "2" and so on.
inline Order order_of(std::string id, const std::string& material, const std::vector<std::pair<Count, Count>>& lines,
                      std::int64_t priority = 0) {
    Order order{.id = std::move(id), .priority = priority};
    for (const auto& [length, quantity] : lines) {
        order.lines.push_back({std::to_string(order.lines.size() + 1), material, mm(length), quantity});
    }
    return order;
}

inline Order revised(Order order, std::int64_t revision) {
    order.revision = revision;
    return order;
}

inline Plan real_planner(const Problem& problem, const PlanOptions& options) {
    return plan_cutting(problem, options, make_lp_solve);
}

inline DraftResult draft_plainly(const DraftTask& task) {
    return make_drafts(task, {}, [](const Problem& problem, const PlanOptions&) { return plan_at_once(problem); });
}

inline DraftResult draft_with_search(const DraftTask& task) {
    return make_drafts(task, {.plan = {.effort = 0.002}}, real_planner);
}

/// A shop on a real database, with its drafting done in the test's own thread.
struct Floor {
    explicit Floor(ShopSettings shop_settings = plain_settings(), std::string database = ":memory:")
        : settings{std::move(shop_settings)}, path{std::move(database)} {
        restart();
    }

    void restart() {
        shop.reset();
        if (!store || path != ":memory:") {
            store.reset();
            store = std::make_unique<SqliteStore>(path);
        }
        shop = std::make_unique<Shop>(settings, *store, now);
    }

    void stop() {
        shop.reset();
        store.reset();
    }

    [[nodiscard]] DraftResult solve(const DraftTask& task) const { return make_drafts(task, options, planner); }

    /// Until nothing is left to draft.
    void draft() const {
        while (const std::optional<DraftTask> task = shop->next_draft_task()) {
            shop->take_drafts(solve(*task), now);
        }
    }

    Receipt drafted(Receipt receipt) const {
        draft();
        return receipt;
    }

    Receipt submit(const Order& order) const { return drafted(shop->submit(order, now)); }
    Receipt cancel(const std::string& id) const { return drafted(shop->cancel({id}, now)); }

    Receipt set_stock(const std::string& material, const std::string& id, Count length, Count quantity) {
        return drafted(shop->set_stock({std::to_string(++requests), material, {{id, mm(length), quantity}}}, now));
    }

    Receipt command(Action action, std::optional<PlanId> plan = {}, const std::string& machine = "saw") {
        return drafted(shop->command({machine, std::to_string(++requests), action, plan}, now));
    }

    std::optional<Receipt> report(PlanId plan, Count seq, Count done, std::vector<Scrap> scrap = {},
                                  const std::string& machine = "saw") const {
        std::optional<Receipt> receipt = shop->report({machine, plan, seq, done, std::move(scrap)}, now);
        draft();
        return receipt;
    }

    /// Completes the machine's plan.
    void finish(const std::string& machine = "saw") { command(Action::complete, job(machine).plan_id, machine); }

    [[nodiscard]] Job job(const std::string& machine = "saw") const { return shop->job(machine); }
    [[nodiscard]] OrderStatus status(const std::string& id) const { return shop->order_status(id).value(); }
    [[nodiscard]] std::string state(const std::string& id) const { return std::string{state_name(status(id).state)}; }
    [[nodiscard]] LineStatus line(const std::string& id, std::size_t place = 0) const {
        return status(id).lines.at(place);
    }
    /// Empty unless the order is blocked.
    [[nodiscard]] std::string reason(const std::string& id) const {
        const std::optional<Block> block = status(id).block;
        return block ? std::string{reason_name(block->reason)} : "";
    }
    [[nodiscard]] StockRecord stock(const std::string& material, const std::string& id) const {
        return store->load().stock[{material, id}];
    }

    ShopSettings settings;
    std::string path;
    Timestamp now = parse_time("2027-01-11T08:00:00Z");
    DraftOptions options{.plan = {.effort = 0.01}};
    Planner planner = real_planner;
    std::unique_ptr<SqliteStore> store;
    std::unique_ptr<Shop> shop;
    int requests = 0;
};

/// `accepted`, `duplicate`, or the code of the first error.
inline std::string outcome(const Receipt& receipt) {
    return receipt.errors.empty() ? std::string{result_name(receipt.result)} : receipt.errors.front().code;
}

}  // namespace cutplan::test

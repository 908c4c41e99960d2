#pragma once

#include <algorithm>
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

/// Four pieces fill a bar, which takes 90 s, as does a changeover.
inline Order bars_of(std::string id, const std::string& material, Count bars, std::int64_t priority = 0) {
    return order_of(std::move(id), material, {{1400, 4 * bars}}, priority);
}

inline ShopSettings with_recall() {
    ShopSettings settings = plain_settings();
    settings.machines[0].recall = true;
    return settings;
}

inline Order revised(Order order, std::int64_t revision) {
    order.revision = revision;
    return order;
}

inline Schedule real_scheduler(const Book& book, const ScheduleOptions& options) {
    return make_schedule(book, options, make_lp_solve);
}

inline DraftResult draft_plainly(const DraftTask& task) {
    return make_drafts(task, {}, [](const Book& book, ScheduleOptions options) {
        options.plain = true;
        return real_scheduler(book, options);
    });
}

inline DraftResult draft_with_search(const DraftTask& task) {
    return make_drafts(task, {.plan = {.effort = 0.002}}, real_scheduler);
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

    [[nodiscard]] DraftResult solve(const DraftTask& task) const { return make_drafts(task, options, scheduler); }

    /// Until nothing is left to draft, and the clock has nothing more to bring.
    void draft() const {
        for (;;) {
            if (const std::optional<Timestamp> tick = shop->next_tick(); tick && *tick <= now) {
                shop->tick(now);
            } else if (const std::optional<DraftTask> task = shop->next_draft_task(now)) {
                shop->take_drafts(solve(*task), now);
            } else {
                return;
            }
        }
    }

    void wait(Duration time) {
        now += time;
        draft();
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

    /// Reports one more stock piece of the job, after that much time.
    void cut_one(Duration taking = {}, const std::string& machine = "saw") {
        const Job present = job(machine);
        now += taking;
        report(present.plan_id, present.seq, present.done + 1, {}, machine);
    }

    /// The stock pieces in the machine's latest plan.
    [[nodiscard]] Count released(const std::string& machine = "saw") const {
        return shop->latest_plan(machine)->plan->summary.stock_used;
    }

    /// How many events of a kind there were since the updates were last taken.
    [[nodiscard]] Count take_events(const std::string& kind) const {
        const std::vector<Event> events = shop->take_updates().events;
        return std::count_if(events.begin(), events.end(), [&](const Event& event) { return event.kind == kind; });
    }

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
    DraftOptions options{.plan = {.effort = 0.3}};
    Scheduler scheduler = real_scheduler;
    std::unique_ptr<SqliteStore> store;
    std::unique_ptr<Shop> shop;
    int requests = 0;
};

/// `accepted`, `duplicate`, or the code of the first error.
inline std::string outcome(const Receipt& receipt) {
    return receipt.errors.empty() ? std::string{result_name(receipt.result)} : receipt.errors.front().code;
}

}  // namespace cutplan::test

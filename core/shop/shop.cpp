#include "core/shop/shop.hpp"

#include <algorithm>
#include <deque>
#include <limits>

#include "core/shop/dispatcher.hpp"
#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

constexpr std::size_t blocked_in_overview = 100;
constexpr std::size_t remembered_rejections = 32;
/// A retained id that leaves no room above it is not believed.
constexpr PlanId highest_believable_id = max_plan_id - 100'000'000;

Event rejection_event(const Receipt& receipt) {
    std::string detail = receipt.request;
    if (!receipt.errors.empty()) {
        const Fault& fault = receipt.errors.front();
        detail += (detail.empty() ? "" : ": ") + fault.code + ": " + (fault.path.empty() ? "" : fault.path + ": ") +
                  fault.message;
    }
    return {{},    "rejected", receipt.order_id.value_or(""), receipt.plan_id.value_or(0), receipt.machine.value_or(""),
            detail};
}

}  // namespace

struct Shop::Parts {
    ShopStore& store;
    ShopState state{};
    Dispatcher dispatcher{};
    bool started_empty = false;
    /// A sender that repeats a bad message must not fill the log.
    std::deque<Event> recent_rejections{};

    Transaction begin(Timestamp now = {}, const std::string& user = {}) { return {state, store, now, user}; }

    /// Lets a copy of the dispatcher act in the transaction, and keeps it once that is committed.
    template <typename Act>
    void commit(Transaction& shop, const Act& act) {
        Dispatcher next = dispatcher;
        act(next);
        shop.commit();
        dispatcher = std::move(next);
        state.updates.queues.merge(dispatcher.take_changed_queues());
    }

    template <typename Request>
    Receipt handle(Receipt (*rule)(Transaction&, const Request&), const Request& request, Timestamp now,
                   const std::string& user, const std::string& reporter = {}) {
        Transaction shop = begin(now, user);
        Receipt receipt = rule(shop, request);
        if (receipt.result == Result::accepted) {
            commit(shop, [&](Dispatcher& next) { next.follow(shop, reporter); });
        } else if (receipt.result == Result::rejected) {
            log_rejection(receipt, now, user);
        }
        return receipt;
    }

    void log_rejection(const Receipt& receipt, Timestamp now, const std::string& user) {
        Event event = rejection_event(receipt);
        if (std::find(recent_rejections.begin(), recent_rejections.end(), event) != recent_rejections.end()) {
            return;
        }
        Transaction shop = begin(now, user);
        shop.log(event);
        try {
            shop.commit();
        } catch (const StoreError&) {
            return;  // The receipt promises nothing, so it need not wait for the store.
        }
        recent_rejections.push_back(std::move(event));
        if (recent_rejections.size() > remembered_rejections) {
            recent_rejections.pop_front();
        }
    }
};

Shop::Shop(ShopSettings settings, ShopStore& store, Timestamp now) : parts_{std::make_unique<Parts>(Parts{store})} {
    ShopState& state = parts_->state;
    state.settings = std::make_shared<const ShopSettings>(std::move(settings));
    start_shop(state, store, now);
    parts_->started_empty = state.orders.empty() && state.machines.empty() && state.stock.empty();
    Transaction shop = parts_->begin(now);
    parts_->commit(shop, [&](Dispatcher& next) { next.configure(shop); });
}

Shop::~Shop() = default;

Receipt Shop::submit(const Order& order, Timestamp now, const std::string& user) {
    return parts_->handle(submit_order, order, now, user);
}

Receipt Shop::cancel(const Cancel& cancel, Timestamp now, const std::string& user) {
    return parts_->handle(cancel_order, cancel, now, user);
}

Receipt Shop::set_stock(const StockSet& request, Timestamp now, const std::string& user) {
    return parts_->handle(set_stock_levels, request, now, user);
}

Receipt Shop::adjust_stock(const StockAdjust& request, Timestamp now, const std::string& user) {
    return parts_->handle(cutplan::adjust_stock, request, now, user);
}

std::optional<Receipt> Shop::report(const Progress& progress, Timestamp now, const std::string& user) {
    Receipt receipt = parts_->handle(report_progress, progress, now, user, progress.machine);
    return receipt.result == Result::rejected || !receipt.warnings.empty() ? std::optional{std::move(receipt)}
                                                                           : std::nullopt;
}

Receipt Shop::command(const Command& command, Timestamp now, const std::string& user) {
    return parts_->handle(run_command, command, now, user);
}

void Shop::log_rejection(const Receipt& receipt, Timestamp now, const std::string& user) {
    parts_->log_rejection(receipt, now, user);
}

void Shop::reconfigure(ShopSettings settings, Timestamp now) {
    ShopState& state = parts_->state;
    const auto earlier = std::exchange(state.settings, std::make_shared<const ShopSettings>(std::move(settings)));
    try {
        Transaction shop = parts_->begin(now);
        follow_settings(shop);
        parts_->commit(shop, [&](Dispatcher& next) { next.configure(shop); });
    } catch (...) {
        state.settings = earlier;
        throw;
    }
    for (const ShopSettings* each : {earlier.get(), state.settings.get()}) {
        for (const MachineSettings& machine : each->machines) {
            state.updates.jobs.insert(machine.id);
            state.updates.queues.insert(machine.id);
        }
    }
}

bool Shop::wants_drafting() const {
    return parts_->dispatcher.wants_drafting();
}

std::optional<DraftTask> Shop::next_draft_task(Timestamp now) {
    std::optional<DraftTask> task;
    if (wants_drafting() && !parts_->dispatcher.is_drafting()) {
        Transaction shop = parts_->begin(now);
        parts_->commit(shop, [&](Dispatcher& next) { task = next.begin_drafting(shop); });
    }
    return task;
}

void Shop::take_drafts(const DraftResult& result, Timestamp now) {
    Transaction shop = parts_->begin(now);
    parts_->commit(shop, [&](Dispatcher& next) { next.end_drafting(shop, result); });
}

void Shop::drop_drafts() {
    Transaction shop = parts_->begin();
    parts_->commit(shop, [&](Dispatcher& next) { next.drop_drafting(shop); });
}

DraftTask Shop::quote_task(const Quote& quote, Timestamp now) const {
    Transaction shop = parts_->begin(now);
    DraftTask task = parts_->dispatcher.snapshot(shop);
    task.depth = Depth::prompt;
    warn_of_near_materials(parts_->state, quote.order, task.warnings);
    return task;
}

std::optional<Timestamp> Shop::next_tick() const {
    return parts_->dispatcher.next_tick(parts_->state);
}

void Shop::tick(Timestamp now) {
    Transaction shop = parts_->begin(now);
    parts_->commit(shop, [&](Dispatcher& next) { next.tick(shop); });
}

Updates Shop::take_updates() {
    return std::exchange(parts_->state.updates, {});
}

Updates Shop::all_topics() const {
    const ShopState& state = parts_->state;
    Updates all;
    for (const auto& [id, order] : state.orders) {
        all.statuses.insert(id);
    }
    for (std::string& id : parts_->store.finished_orders(Timestamp::max(), std::numeric_limits<int>::max())) {
        all.statuses.insert(std::move(id));
    }
    for (const MachineSettings& machine : state.settings->machines) {
        all.jobs.insert(machine.id);
    }
    for (const auto& [id, machine] : state.machines) {
        all.jobs.insert(id);
        if (state.latest_plans.contains(id)) {
            all.plans.insert(id);
        }
    }
    all.queues = all.jobs;
    for (const auto& [key, record] : state.stock) {
        all.stocks.insert(all.stocks.end(), key.material);
    }
    return all;
}

std::optional<OrderStatus> Shop::order_status(const std::string& order_id) const {
    const OrderPtr order = parts_->begin().order(order_id);
    return order ? std::optional{order->status()} : std::nullopt;
}

std::shared_ptr<const ReleasedPlan> Shop::latest_plan(const std::string& machine) const {
    const auto found = parts_->state.latest_plans.find(machine);
    return found == parts_->state.latest_plans.end() ? nullptr : found->second;
}

Job Shop::job(const std::string& machine) const {
    return job_of(parts_->state, machine);
}

Queue Shop::queue(const std::string& machine) const {
    Transaction shop = parts_->begin();
    return parts_->dispatcher.queue(shop, machine);
}

std::map<std::string, Timestamp> Shop::silences() const {
    std::map<std::string, Timestamp> silent;
    for (const MachineSettings& machine : parts_->state.settings->machines) {
        if (const Pace& pace = parts_->dispatcher.pace(machine.id); parts_->state.machine(machine.id).silent) {
            silent[machine.id] = pace.last_report.value_or(pace.heard);
        }
    }
    return silent;
}

MaterialStock Shop::stock_of(const std::string& material) const {
    return cutplan::stock_of(parts_->state, material);
}

ShopOverview Shop::overview() const {
    const ShopState& state = parts_->state;
    ShopOverview overview{state.settings->unit, {}, state.orders.size(), state.blocked.size()};
    for (const MachineSettings& machine : state.settings->machines) {
        const std::string& id = machine.id;
        const Pace& pace = parts_->dispatcher.pace(id);
        overview.machines.push_back({id, true, machine.feedback, job(id), latest_plan(id), queue(id),
                                     state.machine(id).silent, pace.last_report});
    }
    for (const auto& [id, machine] : state.machines) {
        if (machine.busy() && state.settings->machine(id) == nullptr) {
            overview.machines.push_back({id, false, true, job(id), latest_plan(id), queue(id)});
        }
    }
    for (const auto& [number, order] : state.blocked) {
        if (overview.blocked.size() == blocked_in_overview) {
            break;
        }
        overview.blocked.push_back(order->status());
    }
    return overview;
}

std::shared_ptr<const ReleasedPlan> Shop::next_outgoing(const std::string& machine) const {
    const auto found = parts_->state.outgoing.find(machine);
    const bool has_none = found == parts_->state.outgoing.end() || found->second.empty();
    return has_none ? nullptr : parts_->begin().plan(*found->second.begin());
}

void Shop::confirm_published(PlanId plan_id) {
    Transaction shop = parts_->begin();
    shop.changes().outgoing[plan_id] = false;
    shop.commit();
}

std::vector<std::string> Shop::expired_statuses(Timestamp now, std::size_t most) const {
    return parts_->store.finished_orders(now - parts_->state.settings->status_retention, most);
}

void Shop::confirm_cleared(const std::vector<std::string>& order_ids, Timestamp now) {
    Transaction shop = parts_->begin(now);
    std::vector<std::string> changed_meanwhile;
    for (const std::string& id : order_ids) {
        const OrderPtr order = shop.order(id);
        if (order && order->finished_at && *order->finished_at <= now - shop.settings().status_retention) {
            shop.changes().cleared.push_back(id);
        } else if (order && (order->finished_at || !order->finished())) {
            changed_meanwhile.push_back(id);
        }
    }
    shop.commit();
    parts_->state.updates.statuses.insert(changed_meanwhile.begin(), changed_meanwhile.end());
}

void Shop::witness_job(const std::string& machine, const Job& job, Timestamp now) {
    const ShopState& state = parts_->state;
    const PlanId highest = std::max(job.plan_id, job.closed);
    const bool is_unknown = highest > state.last_plan_id;
    if (highest > highest_believable_id || !(is_unknown || is_ahead(state, machine, job))) {
        return;
    }
    Transaction shop = parts_->begin(now);
    const std::string lacking = is_unknown ? "plan " + std::to_string(highest)
                                           : "the progress of plan " + std::to_string(state.machine(machine).latest);
    guard_against_recutting(shop, std::max(highest, state.last_plan_id), parts_->started_empty,
                            "the database lacks " + lacking + ", which the broker knows");
    parts_->commit(shop, [&](Dispatcher& next) { next.follow(shop); });
}

}  // namespace cutplan

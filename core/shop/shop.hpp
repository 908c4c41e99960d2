#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/shop/drafting.hpp"
#include "core/shop/receipt.hpp"
#include "core/shop/settings.hpp"
#include "core/shop/shop_store.hpp"

namespace cutplan {

/// Retained topics that are to be published from the current state.
struct Updates {
    /// Order ids.
    std::set<std::string> statuses{};
    /// Machine ids.
    std::set<std::string> plans{};
    std::set<std::string> jobs{};
    std::set<std::string> queues{};
    /// Materials.
    std::set<std::string> stocks{};
    /// What was added to the event log.
    std::vector<Event> events{};
};

/// The rules of the shop floor. For one thread at a time.
///
/// A call that changes anything commits it to the store, in one transaction, before it returns. If it throws
/// StoreError, nothing has changed in the store or in memory, and the same call can be made again.
class Shop {
public:
    /// Loads the open state. If that is a restored one, every machine is held.
    Shop(ShopSettings settings, ShopStore& store, Timestamp now);
    ~Shop();
    Shop(const Shop&) = delete;
    Shop& operator=(const Shop&) = delete;

    /// The events of a request name its `user`.
    Receipt submit(const Order& order, Timestamp now, const std::string& user = {});
    Receipt cancel(const Cancel& cancel, Timestamp now, const std::string& user = {});
    Receipt set_stock(const StockSet& request, Timestamp now, const std::string& user = {});
    Receipt adjust_stock(const StockAdjust& request, Timestamp now, const std::string& user = {});
    /// Valid progress has no receipt, unless there is something to warn of.
    std::optional<Receipt> report(const Progress& progress, Timestamp now, const std::string& user = {});
    Receipt command(const Command& command, Timestamp now, const std::string& user = {});
    /// Logs a message that was rejected before it came here. Never throws StoreError.
    void log_rejection(const Receipt& receipt, Timestamp now, const std::string& user = {});

    /// Goes on with other machines and standard stock, as a restart would. The unit must stay the same.
    void reconfigure(ShopSettings settings, Timestamp now);

    /// Whether the schedule is out of date. Ask after every call, and let the batch window pass before drafting.
    [[nodiscard]] bool wants_drafting() const;
    /// Absent if none is wanted, or until take_drafts or drop_drafts has ended the last one.
    std::optional<DraftTask> next_draft_task(Timestamp now);
    /// Takes the new schedule over, less what was released meanwhile, and releases to free machines. The orders of a
    /// large one get their outlooks over the ticks that follow.
    void take_drafts(const DraftResult& result, Timestamp now);
    /// Ends the task without its result.
    void drop_drafts();
    /// For make_quote.
    [[nodiscard]] DraftTask quote_task(const Quote& quote, Timestamp now) const;

    /// When tick next has something to do, which may be at once. Ask after every call.
    [[nodiscard]] std::optional<Timestamp> next_tick() const;
    /// Does a little of what the clock brings: late orders, silent machines, work that may now start.
    void tick(Timestamp now);

    /// What has changed since the last call.
    Updates take_updates();
    /// Every retained topic, for a new connection.
    [[nodiscard]] Updates all_topics() const;
    /// Absent for an unknown order.
    [[nodiscard]] std::optional<OrderStatus> order_status(const std::string& order_id) const;
    /// Null before the machine's first.
    [[nodiscard]] std::shared_ptr<const ReleasedPlan> latest_plan(const std::string& machine) const;
    [[nodiscard]] Job job(const std::string& machine) const;
    [[nodiscard]] Queue queue(const std::string& machine) const;
    /// The machines that are silent, with their last report, or else the release of their plan.
    [[nodiscard]] std::map<std::string, Timestamp> silences() const;
    [[nodiscard]] MaterialStock stock_of(const std::string& material) const;
    [[nodiscard]] ShopOverview overview() const;

    /// The oldest plan of a listen-only machine that the broker has not confirmed; null if there is none. Publish
    /// these one by one, and `latest_plan` only when there is none. Updates::plans says when to look.
    [[nodiscard]] std::shared_ptr<const ReleasedPlan> next_outgoing(const std::string& machine) const;
    void confirm_published(PlanId plan_id);

    /// Up to `most` finished orders whose retained status is due to be cleared. Confirm once the broker has.
    [[nodiscard]] std::vector<std::string> expired_statuses(Timestamp now, std::size_t most) const;
    void confirm_cleared(const std::vector<std::string>& order_ids, Timestamp now);

    /// Takes a job that the broker retained from an earlier run. A plan that this shop never gave out, or a machine
    /// that is further in its plan than this shop knows, shows that the database is an old copy: later ids are higher,
    /// and every machine is held.
    void witness_job(const std::string& machine, const Job& job, Timestamp now);

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace cutplan

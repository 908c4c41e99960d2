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

/// A call for new drafts.
struct DraftCall {
    /// A tick: earlier calls are answered first.
    std::int64_t since = 0;
    /// Of the most urgent demand that the present drafts know nothing of.
    std::optional<Urgency> urgency{};
};

/// Where the drafting of one material stands.
struct Drafting {
    std::vector<std::shared_ptr<const Draft>> drafts{};
    std::optional<DraftCall> due{};
    std::optional<DraftCall> running{};
    std::shared_ptr<std::atomic<bool>> stop{};
    /// A release has taken demand that the running task counts on.
    bool overtaken = false;
    /// The last result came too late: its demand or stock was gone.
    bool missed = false;
    /// Set while drafts go stale before a waiting machine can have them: smaller ones are sooner done and less exposed.
    std::optional<std::size_t> line_limit{};

    /// Calls for new drafts, unless an earlier call stands.
    void call(const DraftCall& call);
};

/// What a machine's next choice of draft depends on, besides urgency.
struct Turn {
    /// The tick at which it was first free with a draft to take. It waits for no call made after that.
    std::optional<std::int64_t> ready_since{};
    /// The last number given out when its oldest draft was first passed over.
    std::optional<std::int64_t> passed_over_at{};
    /// Grows with each plan that it takes instead of that draft.
    int impatience = 0;
};

/// Changes to what is rebuilt after a restart, and so never stored.
struct DraftChanges {
    std::map<std::string, Drafting> drafting{};
    std::map<std::string, Turn> turns{};
};

/// The shop's memory: what is open, and none of the history.
struct ShopState {
    std::shared_ptr<const ShopSettings> settings{};
    std::unordered_map<std::string, OrderPtr> orders{};
    /// For each material, the orders with open pieces of it.
    std::map<std::string, OrderSet> pools{};
    OrderSet blocked{};
    std::map<StockKey, StockRecord> stock{};
    std::map<std::string, MachineRecord> machines{};
    /// By machine.
    std::map<std::string, std::shared_ptr<const ReleasedPlan>> latest_plans{};
    std::map<std::string, std::set<PlanId>> outgoing{};
    std::map<std::string, Count> attempts{};
    std::int64_t last_number = 0;
    PlanId last_plan_id = 0;

    std::map<std::string, Drafting> drafting{};
    /// The materials that are due and not running, by the tick of their call.
    std::set<std::pair<std::int64_t, std::string>> waiting_materials{};
    std::map<std::string, Turn> turns{};
    /// Orders events without the clock, which can jump.
    std::int64_t tick = 0;

    Updates updates{};

    void add_order(const OrderPtr& order);
    /// Takes over what the store has committed.
    void apply(const Changes& changes, const DraftChanges& draft_changes);
    [[nodiscard]] MachineRecord machine(const std::string& id) const;

private:
    void remove_order(const OrderRecord& order);
    void apply_machines(const Changes& changes);
    void apply_drafting(const std::string& material, Drafting next);
};

}  // namespace cutplan

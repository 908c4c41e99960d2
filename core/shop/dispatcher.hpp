#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "core/shop/drafting.hpp"
#include "core/shop/slicer.hpp"
#include "core/shop/transaction.hpp"

namespace cutplan {

/// Decides when to schedule, what to release and when to recall. It is rebuilt from the store after a restart.
///
/// It is a small value. The shop works on a copy, and keeps that only once the transaction is committed.
class Dispatcher {
public:
    /// At the start, and when the settings have changed.
    void configure(Transaction& shop);
    /// Acts on what a rule has changed in the transaction. `reporter` is the machine whose progress that was.
    void follow(Transaction& shop, const std::string& reporter = {});

    [[nodiscard]] bool wants_drafting() const { return call_.need != Need::nothing; }
    [[nodiscard]] bool is_drafting() const { return running_.has_value(); }
    DraftTask begin_drafting(Transaction& shop);
    void end_drafting(Transaction& shop, const DraftResult& result);
    void drop_drafting(Transaction& shop);
    [[nodiscard]] DraftTask snapshot(Transaction& shop) const;

    [[nodiscard]] std::optional<Timestamp> next_tick(const ShopState& state) const;
    void tick(Transaction& shop);

    [[nodiscard]] Queue queue(Transaction& shop, const std::string& machine_id) const;
    /// Of a configured machine.
    [[nodiscard]] const Pace& pace(const std::string& machine_id) const { return stations_.at(machine_id).pace; }
    std::set<std::string> take_changed_queues() { return std::exchange(changed_queues_, {}); }

private:
    /// Each includes those before it.
    enum class Need { nothing, times, improvement, schedule };

    struct Call {
        Need need = Need::nothing;
        /// Of the most urgent demand that the agenda lacks.
        std::optional<Urgency> news{};
    };

    struct Running {
        Call call{};
        Depth depth = Depth::full;
        bool plain = false;
        std::shared_ptr<std::atomic<bool>> stop{};
        /// Since it began.
        std::vector<std::shared_ptr<const ReleasedPlan>> released{};
    };

    struct Station {
        Pace pace{};
        /// As `Call::news`, of the demand that this machine may cut: in the next drafting, and in the running one.
        std::optional<Urgency> next_news{};
        std::optional<Urgency> running_news{};
        /// The last drafting that the free machine waits for. Later ones do not count, or a stream would starve it.
        std::optional<std::int64_t> awaited{};
        /// There may be something to release or recall that was not there at the last look.
        bool worth_a_look = false;
        /// When a controller that only listens should be done with its plan.
        std::optional<Timestamp> busy_until{};
        /// When its next shift begins, if it has no work for that and others have some to spare.
        std::optional<Timestamp> next_shift{};
        /// The end of its plan, as the last drafting had it.
        Timestamp expected_end{};
        /// When it turns silent; once it is, when its estimates are next moved.
        std::optional<Timestamp> alarm{};
        /// The last plan that was an old order's turn. No priority recalls it.
        PlanId turn = 0;
    };

    /// How an order has fared against those that came after it.
    struct Neglect {
        int impatience = 0;
        /// The last number given out when it was last passed over.
        std::int64_t seen = 0;
    };

    // dispatcher.cpp
    void call(Need need, const std::optional<Urgency>& news = std::nullopt);
    void adopt(Agenda agenda);
    void take_estimates(Transaction& shop);
    bool guard_against_crashes(Transaction& shop);

    // watch.cpp
    void follow_order(Transaction& shop, const Edit<OrderRecord>& edit);
    void follow_plan(Transaction& shop, const Edit<ReleasedPlan>& edit, bool by_report);
    void follow_machine(Transaction& shop, const MachineSettings& machine);
    void hear(Transaction& shop, const MachineSettings& machine);
    void ring_alarm(Transaction& shop, const MachineSettings& machine);

    // release.cpp
    void serve_machines(Transaction& shop);
    void serve(Transaction& shop, const MachineSettings& machine);
    std::optional<QueuedDraft> next_plan(Transaction& shop, const MachineSettings& machine, const Loaded& loaded);
    void release(Transaction& shop, const MachineSettings& machine, const QueuedDraft& draft, Loaded loaded);
    void note_neglect(Transaction& shop, const MachineSettings& machine, const QueuedDraft& draft);

    // recall.cpp
    static void recall_wrong_plans(Transaction& shop, const OrderRecord& before, const OrderRecord& after);
    void recall_for_priority(Transaction& shop, const MachineSettings& machine);
    [[nodiscard]] std::optional<std::int64_t> recall_above(Transaction& shop, const MachineSettings& machine) const;

    Agenda agenda_;
    /// Releases from an earlier schedule have cut across it.
    bool agenda_has_gaps_ = false;
    /// One for each configured machine.
    std::map<std::string, Station> stations_;
    /// By order number.
    std::map<std::int64_t, Neglect> neglects_;
    Call call_;
    std::optional<Running> running_;
    std::int64_t draftings_begun_ = 0;
    std::int64_t draftings_ended_ = 0;
    /// Those of the last schedule, and how many of them the orders have had.
    std::shared_ptr<const std::vector<Estimate>> estimates_;
    std::size_t estimates_taken_ = 0;
    /// When the next order may start that the agenda holds back.
    std::optional<Timestamp> next_start_;
    /// No search has begun since the start, so one that ends the process would do so after every start.
    bool unproven_ = true;
    std::optional<Timestamp> plain_until_;
    std::set<std::string> changed_queues_;
};

/// Null before the machine's first.
inline std::shared_ptr<const ReleasedPlan> latest_plan_of(Transaction& shop, const std::string& machine_id) {
    const PlanId latest = shop.machine(machine_id).latest;
    return latest == 0 ? nullptr : shop.plan(latest);
}

inline void keep_more_urgent(std::optional<Urgency>& kept, const std::optional<Urgency>& other) {
    kept = other && (!kept || *other < *kept) ? other : kept;
}

}  // namespace cutplan

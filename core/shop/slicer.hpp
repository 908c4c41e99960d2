#pragma once

#include "core/shop/claims.hpp"
#include "core/shop/pace.hpp"

namespace cutplan {

/// By priority and due date; age alone is no reason to wait or to overtake.
inline bool outranks(const Urgency& a, const Urgency& b) {
    return std::tie(a.minus_priority, a.due) < std::tie(b.minus_priority, b.due);
}

/// Whether the machine takes all of its work at once.
inline bool takes_everything(const MachineSettings& machine) {
    return !machine.longest_plan();
}

struct SliceRules {
    /// Runs that may not start by then are passed over. Absent: none are.
    std::optional<Timestamp> start{};
    /// Of the most urgent demand that the agenda lacks. A plan ends before the first run that this outranks.
    std::optional<Urgency> pending{};
    /// Rather than start with a run that is outranked, there is no plan.
    bool may_wait = false;
    /// If set, the plan has only runs with pieces of this order.
    std::string only_for{};
};

/// Cuts a machine's lane into plans, checked against the present demand and stock.
class Slicer {
public:
    Slicer(Transaction& shop, const Agenda& agenda, const MachineSettings& machine, const Pace& pace, Loaded loaded);

    /// Absent if the lane has no more to give, or it is better to wait.
    std::optional<QueuedDraft> next(SliceRules rules);

    /// Why the checker refused a plan; empty if it has not.
    [[nodiscard]] const std::string& flaw() const { return claims_.flaw(); }

private:
    struct Slice {
        std::string material{};
        std::vector<Pattern> patterns{};
        Duration work{};
    };
    enum class Step { taken, passed, stop };

    Step try_run(std::size_t place, SliceRules& rules, Slice& slice);
    Step take(std::size_t place, Pattern pattern, Slice& slice);
    [[nodiscard]] bool goes_on_with(const ScheduledRun& run) const;
    [[nodiscard]] Count repeats_that_fit(const Pattern& pattern, Duration room, Count repeats_so_far,
                                         bool is_first) const;

    const MachineSettings& machine_;
    const MachineTimes& times_;
    const AgendaNotes& notes_;
    Claims claims_;
    Loaded loaded_;
    std::span<const RunPtr> lane_;
    /// By place: what earlier plans have left of a run; null if nothing.
    std::map<std::size_t, RunPtr> rests_;
};

}  // namespace cutplan

#pragma once

#include <map>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "core/model/schedule.hpp"
#include "core/shop/records.hpp"

namespace cutplan {

using RunPtr = std::shared_ptr<const ScheduledRun>;

/// What releases need to know of a schedule, besides its runs.
struct AgendaNotes {
    Method method = Method::search;
    /// By material: the stock as it was priced, and some of the lines that are blocked.
    std::map<std::string, std::vector<Stock>> stock{};
    std::map<std::string, std::vector<Unplanned>> unplanned{};
    /// The ids of the orders that get surplus.
    std::set<std::string> with_surplus{};
    /// By machine: the order of its lane that a stream of new ones is most likely to starve.
    std::map<std::string, std::shared_ptr<const OrderRecord>> exposed{};
    /// It counts on recalls that are not decided yet.
    bool assumes_recalls = false;
    /// The next `not_before` to pass.
    std::optional<Timestamp> next_start{};
};

/// The standing schedule, less what has been released from it. Cheap to copy, and copies share nothing that changes.
class Agenda {
public:
    Agenda() = default;
    /// `released` says for each of the schedule's machines how many of its first runs are released already.
    Agenda(const std::shared_ptr<const Schedule>& schedule, std::span<const std::size_t> released, AgendaNotes notes);

    /// A machine's runs, in cutting order. Demand and stock may have changed since they were scheduled.
    [[nodiscard]] std::span<const RunPtr> lane(const std::string& machine) const;
    [[nodiscard]] bool empty() const;
    [[nodiscard]] const AgendaNotes& notes() const { return *notes_; }
    /// For the scheduler to start from.
    [[nodiscard]] Schedule runs_left() const;

    /// Takes the plan's pieces out of the runs with its patterns. False if that is not all of them, or takes others
    /// with them, as when the plan comes from an earlier schedule.
    bool subtract(const ReleasedPlan& released);

private:
    std::map<std::string, std::shared_ptr<const std::vector<RunPtr>>> lanes_;
    std::shared_ptr<const AgendaNotes> notes_ = std::make_shared<const AgendaNotes>();
};

/// Whether the two cut the same pieces from the same stock.
bool same_cuts(const Pattern& a, const Pattern& b);

/// The most stock pieces that the pattern's shares fill.
Count full_repeats(const Pattern& pattern);

/// Keeps the first `repeat` stock pieces, with their shares. Surplus is the last of a share to be cut.
void shorten(Pattern& pattern, Count repeat);

/// Takes the first `count` stock pieces away, with their shares.
void drop_first(Pattern& pattern, Count count);

}  // namespace cutplan

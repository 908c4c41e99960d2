#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/schedule/scheduler.hpp"
#include "core/shop/agenda.hpp"
#include "core/shop/pace.hpp"
#include "core/shop/receipt.hpp"

// Drafting makes the next schedule from a copy of the shop, on any thread.
namespace cutplan {

struct MachineState {
    /// In the task's settings.
    const MachineSettings* settings = nullptr;
    MachineRecord record{};
    /// The latest; null before the first.
    std::shared_ptr<const ReleasedPlan> plan{};
    Pace pace{};
    /// When a controller that only listens should be done with its plan.
    std::optional<Timestamp> busy_until{};
    /// Work with a higher priority than this would have its plan recalled.
    std::optional<std::int64_t> recall_above{};

    /// It stands idle in its shift. Work that is forced on it outside one would lie there, while another could cut it.
    [[nodiscard]] bool is_waiting(Timestamp now) const {
        return !record.held && !record.busy() && !busy_until && settings->calendar.next_open(now) == now;
    }
};

enum class Depth {
    /// The runs stay, and their times move.
    times_only,
    /// Demand or machines have changed and wait for it, so the search may be cut short.
    prompt,
    full
};

/// The shop at one moment. It shares nothing that changes.
struct DraftTask {
    Timestamp now{};
    std::shared_ptr<const ShopSettings> settings{};
    std::vector<MachineState> machines{};
    /// The open ones, and completed ones for which the agenda still has surplus; in no order.
    std::vector<std::shared_ptr<const OrderRecord>> orders{};
    std::map<StockKey, StockRecord> stock{};
    Agenda agenda{};
    /// The agenda has all the demand that can be planned, and no other.
    bool agenda_is_current = false;
    Depth depth = Depth::full;
    /// The highest of the new demand, which may be worth a recall.
    std::optional<std::int64_t> new_priority{};
    /// Scheduling has ended the process several times over, so the search is left out.
    bool plain = false;
    /// For the receipt of a quote.
    std::vector<Fault> warnings{};
    /// Set it to end the search early; the shop does when more urgent work has come. The result is still valid.
    std::shared_ptr<std::atomic<bool>> stop = std::make_shared<std::atomic<bool>>(false);
};

/// What a schedule says of one order.
struct Estimate {
    /// As it was in the task.
    std::shared_ptr<const OrderRecord> order{};
    /// One for each line.
    std::vector<Outlook> outlooks{};
    std::optional<Timestamp> ready_at{};
    std::optional<Delay> delay{};
};

struct DraftResult {
    /// For people: each machine begins with the rest of its released plan. Never null.
    std::shared_ptr<const Schedule> schedule{};
    Agenda agenda{};
    /// Those that change an order's state come first. Never null.
    std::shared_ptr<const std::vector<Estimate>> estimates{};
    /// A longer search is to follow.
    bool cut_short = false;
    /// Why a plain schedule had to stand in for the search, if it did; for the log.
    std::string trouble{};
};

/// `make_schedule` with its LP solver.
using Scheduler = std::function<Schedule(const Book&, const ScheduleOptions&)>;

struct DraftOptions {
    /// Its `deadline` and `stop` are replaced.
    PlanOptions plan{};
    /// For each search. Absent: `plan.effort` decides.
    std::optional<Duration> time_limit{};
    /// The longest that a prompt search takes. Absent: as long as any other.
    std::optional<Duration> prompt_limit{};
};

/// Where the scheduler throws, a plain schedule stands in; a material for which that fails too is blocked.
DraftResult make_drafts(const DraftTask& present, const DraftOptions& options, const Scheduler& scheduler);

/// The answer to a quote: when the order would be ready, and what it would do to the others.
Receipt make_quote(const DraftTask& present, const Quote& quote, const DraftOptions& options,
                   const Scheduler& scheduler);

}  // namespace cutplan

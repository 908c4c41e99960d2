#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "core/model/schedule.hpp"
#include "core/shop/states.hpp"

namespace cutplan {

/// Totals since the daemon started, for /metrics. Any thread may add to them.
struct LiveCounters {
    using Counter = std::atomic<std::uint64_t>;

    /// Incoming messages by result; valid progress counts as accepted.
    Counter messages_accepted{0};
    Counter messages_duplicate{0};
    Counter messages_rejected{0};
    Counter messages_published{0};
    Counter broker_connects{0};
    Counter storage_failures{0};
    Counter planning_runs{0};
    Counter planning_failures{0};
    Counter planning_microseconds{0};
};

/// What only the running daemon knows; the live page reads everything else from the database.
/// Any thread may call anything here. No call waits for more than the exchange of a few pointers.
class LiveState {
public:
    struct MachineView {
        Job job{};
        /// The latest, ended or not; null before the first.
        std::shared_ptr<const ReleasedPlan> plan{};
        /// Null before the first.
        std::shared_ptr<const Queue> queue{};
        /// The time of its last report, while it is silent.
        std::optional<Timestamp> silent_since{};
    };

    struct Snapshot {
        std::map<std::string, MachineView> machines{};
        /// Null before the first.
        std::shared_ptr<const Schedule> schedule{};
        bool broker_connected = false;
        /// Empty while the database takes writes.
        std::string storage_problem{};
        /// Empty while the connected broker carries our messages.
        std::string broker_problem{};
        std::chrono::steady_clock::time_point last_beat = std::chrono::steady_clock::now();
    };

    /// Call these for every machine at the start and whenever the topic changes, also while the broker is away.
    void set_job(const std::string& machine, const Job& job, std::shared_ptr<const ReleasedPlan> latest_plan);
    void set_queue(Queue queue);
    void set_silence(const std::string& machine, std::optional<Timestamp> last_report);
    /// With the work that is released and not yet cut.
    void set_schedule(std::shared_ptr<const Schedule> schedule);
    /// For a machine that has left the configuration and has no plan to finish.
    void remove_machine(const std::string& machine);

    void set_broker_connected(bool connected);

    /// Why a connected broker is of no use; an empty text once it works again.
    void set_broker_problem(std::string problem);

    /// Why a commit failed; an empty text once one succeeds again.
    void set_storage_problem(std::string problem);

    /// The main loop calls this at least every ten seconds; /healthz fails after half a minute without.
    void beat();

    [[nodiscard]] Snapshot snapshot() const;

    LiveCounters counters;

private:
    mutable std::mutex mutex_;
    Snapshot now_;
};

}  // namespace cutplan

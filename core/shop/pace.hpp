#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "core/shop/states.hpp"
#include "core/shop/time_fit.hpp"

// How a machine gets on with its plan.
namespace cutplan {

struct Pace {
    /// As configured, or fitted. Never null.
    std::shared_ptr<const MachineTimes> times = std::make_shared<const MachineTimes>();
    /// The latest, oldest first. Never null.
    std::shared_ptr<const std::vector<TimedWork>> samples = std::make_shared<const std::vector<TimedWork>>();
    Count samples_since_fit = 0;
    /// When the stock piece in hand was begun, and whether that was seen rather than assumed.
    Timestamp since{};
    bool since_is_known = false;
    /// Silence counts from then: its last report, or when it was given work.
    Timestamp heard{};
    std::optional<Timestamp> last_report{};
    /// The stock pieces that it last booked at once.
    Count batch = 1;
    /// What was on the machine before its latest plan.
    Loaded before{};
};

/// What the store tells of a machine's pace. `latest` is null before its first plan.
Pace resumed_pace(const ReleasedPlan* latest, std::vector<TimedWork> samples, Timestamp now);

Count pieces_in(const Pattern& pattern);

/// The place of the pattern that the job shows; the number of patterns if none is left.
std::size_t pattern_in_hand(const ReleasedPlan& released);

enum class Until { end_of_plan, end_of_piece_in_hand };
/// What will be on the machine then. `latest` is null before its first plan.
Loaded loaded_after(const ReleasedPlan* latest, const Pace& pace, Until until = Until::end_of_plan);

/// Visits each share that has pieces still to be cut, with the count of its pattern at which they all are.
using ShareVisit = std::function<void(std::size_t place, const Cut&, const Share&, Count done_by)>;
enum class From { piece_in_hand, next_piece };
void each_uncut_share(const ReleasedPlan& released, From from, const ShareVisit& visit);

/// When the rest of a plan will be cut. No time is before `now`.
class PlanClock {
public:
    PlanClock(const ReleasedPlan& released, const Pace& pace, Calendar calendar, Timestamp now);

    [[nodiscard]] Timestamp start() const { return calendar_.next_open(now_); }
    /// When a pattern's count reaches `done`.
    [[nodiscard]] Timestamp when_done(std::size_t place, Count done) const;
    [[nodiscard]] Timestamp end() const { return after(all_work_); }
    /// Of the stock piece in hand, with its changeover.
    [[nodiscard]] Duration work_in_hand() const { return first_work_; }

private:
    struct Stretch {
        Count done = 0;
        /// Up to the end of its changeover, and for each stock piece.
        Duration work_before{};
        Duration each{};
    };

    [[nodiscard]] Timestamp after(Duration work) const {
        return std::max(now_, calendar_.after_work(from_, overrun_ + work));
    }

    Calendar calendar_;
    Timestamp now_;
    Timestamp from_;
    std::vector<Stretch> stretches_;
    /// How much longer than it should the stock piece in hand has taken.
    Duration overrun_{};
    Duration first_work_{};
    Duration all_work_{};
};

/// What is left of a plan, with its times.
std::vector<ScheduledRun> uncut_runs(const ReleasedPlan& released, const PlanClock& clock);

/// The working time that the whole plan takes.
Duration work_of(const ReleasedPlan& released, const Pace& pace);

/// How long the machine may work on this plan without a report, before it is silent.
Duration silence_allowed(const ReleasedPlan& released, const Pace& pace);

/// The stock pieces that one report has added, and how long they took. Absent if it says nothing of the machine's pace.
std::optional<TimedWork> timed_work(const Pace& pace, const MachineSettings& machine, const ReleasedPlan& before,
                                    const ReleasedPlan& after, Timestamp now);

/// True if it brings the first fit, or the first since the machine has changed its pace.
bool add_sample(Pace& pace, const MachineSettings& machine, const TimedWork& work);

/// The configured times, with those left out fitted if there are enough samples.
void refit_times(Pace& pace, const MachineSettings& machine);

}  // namespace cutplan

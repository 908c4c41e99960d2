#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "core/shop/states.hpp"
#include "core/shop/time_fit.hpp"

// How a machine gets on with its plan. None of this is stored: a restart begins to watch anew.
namespace cutplan {

struct Pace {
    /// As configured, or fitted. Never null.
    std::shared_ptr<const MachineTimes> times = std::make_shared<const MachineTimes>();
    /// The latest, oldest first, and how many there have been.
    std::shared_ptr<const std::vector<TimedWork>> samples{};
    Count timed = 0;
    /// When the stock piece in hand was begun, and whether that was seen rather than assumed.
    Timestamp since{};
    bool since_is_known = false;
    /// Silence counts from then: its last report, or when it was given work.
    Timestamp heard{};
    std::optional<Timestamp> last_report{};
    /// The stock pieces that it last booked at once.
    Count batch = 1;
    bool silent = false;
    /// What was on the machine before its latest plan.
    Loaded before{};
    /// The lengths whose stacks that plan leaves open.
    std::vector<Length> stacks{};
};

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

    /// When a pattern's count reaches `done`.
    [[nodiscard]] Timestamp when_done(std::size_t place, Count done) const;
    [[nodiscard]] Timestamp end() const { return after(all_work_); }
    [[nodiscard]] Timestamp end_of_piece_in_hand() const { return after(first_work_); }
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

/// The working time that the whole plan takes.
Duration work_of(const ReleasedPlan& released, const Pace& pace);

/// How long the machine may work on this plan without a report, before it is silent.
Duration silence_allowed(const ReleasedPlan& released, const Pace& pace);

/// Notes the stock pieces that one report has added. True if they were the last that the first fit needed.
bool time_report(Pace& pace, const MachineSettings& machine, const ReleasedPlan& before, const ReleasedPlan& after,
                 Timestamp now);

/// The configured times, with those left out fitted if there are enough samples.
void refit_times(Pace& pace, const MachineSettings& machine);

}  // namespace cutplan

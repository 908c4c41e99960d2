#include "core/shop/pace.hpp"

#include <algorithm>

#include "core/shop/agenda.hpp"

namespace cutplan {
namespace {

constexpr Count samples_for_a_fit = 12;
constexpr Count samples_between_fits = 6;
constexpr Count samples_kept = 200;
/// Older samples are forgotten once enough in a row were all this many times slower, or quicker, than the fit.
constexpr Count new_pace_factor = 2;
/// Reports that come faster were held up on their way, and say nothing of the machine.
constexpr Duration quickest_stock_piece{50};

constexpr Duration least_silence = std::chrono::seconds{10};
constexpr Count silence_factor = 5;

bool needs_changeover(const ReleasedPlan& released, std::size_t place) {
    return place > 0 || !released.continues();
}

Duration change_before(const ReleasedPlan& released, std::size_t place, const Pace& pace) {
    if (!needs_changeover(released, place)) {
        return {};
    }
    const MachineTimes& times = *pace.times;
    return times.changeover +
           (place == 0 ? times.to_change_material(pace.before.material, released.material) : Duration{});
}

TimedWork work_reported(const ReleasedPlan& before, const ReleasedPlan& after, const Pace& pace, Duration taken) {
    TimedWork work{.taken = taken};
    for (std::size_t place = 0; place < after.progress.size(); ++place) {
        const Count cut = after.progress[place].done - before.progress[place].done;
        if (cut <= 0) {
            continue;
        }
        work.stock_pieces += cut;
        work.pieces += cut * pieces_in(after.plan->patterns[place]);
        if (before.progress[place].done > 0 || !needs_changeover(after, place)) {
            continue;
        }
        ++work.changeovers;
        const std::string& from = pace.before.material;
        if (place == 0 && pace.times->material_changes.contains({from, after.material})) {
            work.taken -= pace.times->to_change_material(from, after.material);
        } else if (place == 0 && !from.empty() && from != after.material) {
            ++work.material_changes;
        }
    }
    return work;
}

bool shows_new_pace(std::span<const TimedWork> samples, const MachineTimes& times) {
    if (std::ssize(samples) < 2 * samples_for_a_fit) {
        return false;
    }
    Count slower = 0;
    Count quicker = 0;
    for (const TimedWork& work : samples.last(samples_for_a_fit)) {
        const Duration expected = times_over(times.load, work.stock_pieces) + times_over(times.cut, work.pieces) +
                                  times_over(times.changeover, work.changeovers) +
                                  times_over(times.material_change, work.material_changes);
        slower += work.taken > expected * new_pace_factor ? 1 : 0;
        quicker += work.taken * new_pace_factor < expected ? 1 : 0;
    }
    return std::max(slower, quicker) == samples_for_a_fit;
}

}  // namespace

Pace resumed_pace(const ReleasedPlan* latest, std::vector<TimedWork> samples, Timestamp now) {
    Pace pace{.samples = std::make_shared<const std::vector<TimedWork>>(std::move(samples)), .since = now};
    if (latest == nullptr) {
        return pace;
    }
    for (const PatternProgress& progress : latest->progress) {
        pace.last_report = std::max(pace.last_report, progress.cut_at);
    }
    pace.heard = std::min(now, pace.last_report.value_or(latest->released_at));
    if (latest->continues()) {
        pace.before = {latest->material, key_of(latest->plan->patterns.front()), latest->run_before};
    }
    return pace;
}

Count pieces_in(const Pattern& pattern) {
    Count pieces = 0;
    for (const Cut& cut : pattern.cuts) {
        pieces += cut.count;
    }
    return pieces;
}

std::size_t pattern_in_hand(const ReleasedPlan& released) {
    std::size_t place = 0;
    while (place < released.progress.size() && released.to_cut(place) == 0) {
        ++place;
    }
    return place;
}

Loaded loaded_after(const ReleasedPlan* latest, const Pace& pace, Until until) {
    if (latest == nullptr) {
        return pace.before;
    }
    const std::size_t in_hand = pattern_in_hand(*latest);
    for (std::size_t place = latest->progress.size(); place-- > 0;) {
        const Count more = until == Until::end_of_plan ? latest->to_cut(place) : place == in_hand ? 1 : 0;
        if (const Count repeat = latest->progress[place].done + more; repeat > 0) {
            return {latest->material, key_of(latest->plan->patterns[place]),
                    repeat + (needs_changeover(*latest, place) ? 0 : latest->run_before), latest->stacks};
        }
    }
    return pace.before;
}

void each_uncut_share(const ReleasedPlan& released, From from, const ShareVisit& visit) {
    const std::size_t in_hand = pattern_in_hand(released);
    for (std::size_t place = in_hand; place < released.progress.size(); ++place) {
        const Count done = released.progress[place].done + (from == From::next_piece && place == in_hand ? 1 : 0);
        for (const Cut& cut : released.plan->patterns[place].cuts) {
            Count pieces = 0;
            for (const Share& share : cut.lines) {
                pieces += share.quantity;
                if (const Count done_by = (pieces + cut.count - 1) / cut.count;
                    done_by > done && !released.dropped(place)) {
                    visit(place, cut, share, done_by);
                }
            }
        }
    }
}

PlanClock::PlanClock(const ReleasedPlan& released, const Pace& pace, Calendar calendar, Timestamp now)
    : calendar_{std::move(calendar)}, now_{now}, from_{std::min(pace.since, now)} {
    const std::size_t in_hand = pattern_in_hand(released);
    for (std::size_t place = 0; place < released.progress.size(); ++place) {
        const Count done = released.progress[place].done;
        const Count to_cut = released.to_cut(place);
        const Duration each = pace.times->for_stock_piece(pieces_in(released.plan->patterns[place]));
        all_work_ += done == 0 && to_cut > 0 ? change_before(released, place, pace) : Duration{};
        stretches_.push_back({done, all_work_, each});
        first_work_ = place == in_hand ? all_work_ + each : first_work_;
        all_work_ = times_over(all_work_ + times_over(each, to_cut), 1);
    }
    overrun_ = std::max(Duration{}, calendar_.work_between(from_, now) - times_over(first_work_, pace.batch));
}

Timestamp PlanClock::when_done(std::size_t place, Count done) const {
    const Stretch& stretch = stretches_[place];
    return after(stretch.work_before + times_over(stretch.each, done - stretch.done));
}

std::vector<ScheduledRun> uncut_runs(const ReleasedPlan& released, const PlanClock& clock) {
    std::vector<ScheduledRun> runs;
    for (std::size_t place = 0; place < released.progress.size(); ++place) {
        if (released.to_cut(place) == 0) {
            continue;
        }
        const Count done = released.progress[place].done;
        Pattern pattern = released.plan->patterns[place];
        drop_first(pattern, done);
        const Timestamp end = clock.when_done(place, done + pattern.repeat);
        const Timestamp start = runs.empty() ? std::min(clock.start(), end) : runs.back().end;
        runs.push_back({released.material, std::move(pattern), start, end});
    }
    return runs;
}

Duration work_of(const ReleasedPlan& released, const Pace& pace) {
    Duration work{};
    for (std::size_t place = 0; place < released.progress.size(); ++place) {
        const Pattern& pattern = released.plan->patterns[place];
        work += change_before(released, place, pace) +
                times_over(pace.times->for_stock_piece(pieces_in(pattern)), pattern.repeat);
    }
    return work;
}

Duration silence_allowed(const ReleasedPlan& released, const Pace& pace) {
    const Duration in_hand = PlanClock{released, pace, {}, {}}.work_in_hand();
    // A machine that books many stock pieces at once is not heard for that long.
    return std::max(least_silence, times_over(in_hand, std::max(silence_factor, 2 * pace.batch)));
}

std::optional<TimedWork> timed_work(const Pace& pace, const MachineSettings& machine, const ReleasedPlan& before,
                                    const ReleasedPlan& after, Timestamp now) {
    const Duration taken = pace.since < now ? machine.calendar.work_between(pace.since, now) : Duration{};
    const TimedWork work = work_reported(before, after, pace, taken);
    const bool tells = pace.since_is_known && work.stock_pieces > 0 &&
                       work.taken >= times_over(quickest_stock_piece, work.stock_pieces);
    return tells ? std::optional{work} : std::nullopt;
}

bool add_sample(Pace& pace, const MachineSettings& machine, const TimedWork& work) {
    std::vector<TimedWork> samples = *pace.samples;
    samples.push_back(work);
    const bool has_new_pace = shows_new_pace(samples, *pace.times);
    const auto kept = std::min(std::ssize(samples), has_new_pace ? samples_for_a_fit : samples_kept);
    samples.erase(samples.begin(), samples.end() - kept);
    pace.samples = std::make_shared<const std::vector<TimedWork>>(std::move(samples));
    const std::shared_ptr<const MachineTimes> earlier = pace.times;
    if (kept == samples_for_a_fit || ++pace.samples_since_fit == samples_between_fits) {
        refit_times(pace, machine);
    }
    return kept == samples_for_a_fit && *pace.times != *earlier;
}

void refit_times(Pace& pace, const MachineSettings& machine) {
    const bool has_enough = std::ssize(*pace.samples) >= samples_for_a_fit;
    pace.times = std::make_shared<const MachineTimes>(
        has_enough ? fit_times(machine.times, machine.stated, *pace.samples) : machine.times);
    pace.samples_since_fit = 0;
}

}  // namespace cutplan

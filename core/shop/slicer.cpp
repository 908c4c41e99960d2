#include "core/shop/slicer.hpp"

#include <algorithm>

namespace cutplan {
namespace {

bool has_pieces_for(const Pattern& pattern, const std::string& order_id) {
    return std::any_of(pattern.cuts.begin(), pattern.cuts.end(), [&](const Cut& cut) {
        return std::any_of(cut.lines.begin(), cut.lines.end(),
                           [&](const Share& each) { return each.order == order_id; });
    });
}

void append_share(Cut& cut, const Share& share) {
    const auto earlier = std::find_if(cut.lines.begin(), cut.lines.end(), [&](const Share& each) {
        return each.order == share.order && each.line == share.line;
    });
    if (earlier == cut.lines.end()) {
        cut.lines.push_back(share);
    } else {
        earlier->quantity += share.quantity;
        earlier->surplus += share.surplus;
    }
}

/// Both have the same cuts; in the same order, if they are slanted.
void append_repeats(Pattern& pattern, const Pattern& more) {
    pattern.repeat += more.repeat;
    const bool slanted = is_slanted(pattern);
    for (std::size_t position = 0; position < more.cuts.size(); ++position) {
        const Cut& added = more.cuts[position];
        Cut& cut = slanted ? pattern.cuts[position] : *std::ranges::find(pattern.cuts, added.length, &Cut::length);
        for (const Share& share : added.lines) {
            append_share(cut, share);
        }
    }
}

RunPtr rest_of(const std::string& material, Pattern whole, Count taken) {
    drop_first(whole, taken);
    return whole.repeat == 0 ? nullptr : std::make_shared<const ScheduledRun>(ScheduledRun{material, std::move(whole)});
}

/// No saw takes less than a second for a stock piece. Times fitted to a simulator must not put a week in one plan.
const MachineTimes& times_for_slicing(const MachineSettings& machine, const Pace& pace) {
    return pace.times->for_stock_piece(1) < std::chrono::seconds{1} ? machine.times : *pace.times;
}

}  // namespace

Slicer::Slicer(Transaction& shop, const Agenda& agenda, const MachineSettings& machine, const Pace& pace, Loaded loaded)
    : machine_{machine},
      times_{times_for_slicing(machine, pace)},
      notes_{agenda.notes()},
      claims_{shop, machine},
      loaded_{std::move(loaded)},
      lane_{agenda.lane(machine.id)} {}

std::optional<QueuedDraft> Slicer::next(SliceRules rules) {
    Slice slice;
    Step step = Step::passed;
    // A run that has not had its min_repeat goes on, whatever else waits.
    if (loaded_.pattern && loaded_.repeat < machine_.limits.min_repeat) {
        SliceRules at_once{rules.start};
        for (std::size_t place = 0; place < lane_.size() && step == Step::passed; ++place) {
            step = goes_on_with(*lane_[place]) ? try_run(place, at_once, slice) : step;
        }
    }
    for (std::size_t place = 0; place < lane_.size() && step != Step::stop; ++place) {
        step = try_run(place, rules, slice);
    }
    if (slice.patterns.empty()) {
        return std::nullopt;
    }
    return claims_.close_plan(slice.material, std::move(slice.patterns), notes_);
}

bool Slicer::goes_on_with(const ScheduledRun& run) const {
    return loaded_.pattern && loaded_.material == run.material && loaded_.pattern == key_of(run.pattern);
}

Slicer::Step Slicer::try_run(std::size_t place, SliceRules& rules, Slice& slice) {
    const auto rest = rests_.find(place);
    const ScheduledRun* run = rest == rests_.end() ? lane_[place].get() : rest->second.get();
    if (run == nullptr || (!rules.only_for.empty() && !has_pieces_for(run->pattern, rules.only_for))) {
        return Step::passed;
    }
    const bool is_first = slice.patterns.empty();
    if (!is_first && run->material != slice.material) {
        return takes_everything(machine_) ? Step::passed : Step::stop;
    }
    Claims::Wanted wanted = claims_.wanted_of(*run);
    if (!wanted.urgency || (rules.start && wanted.not_before > *rules.start)) {
        return Step::passed;
    }
    const Count repeats_so_far = goes_on_with(*run) ? loaded_.repeat : 0;
    if (wanted.pattern.repeat == 0 || repeats_so_far + wanted.pattern.repeat < machine_.limits.min_repeat) {
        // Its other pieces come back with the next schedule, and keep their place until then.
        rules.pending = std::min(rules.pending.value_or(*wanted.urgency), *wanted.urgency);
        return Step::passed;
    }
    if (rules.pending && outranks(*rules.pending, *wanted.urgency) && (rules.may_wait || !is_first) &&
        !takes_everything(machine_)) {
        return Step::stop;
    }
    return take(place, std::move(wanted.pattern), slice);
}

Slicer::Step Slicer::take(std::size_t place, Pattern pattern, Slice& slice) {
    const std::string& material = lane_[place]->material;
    const auto earlier = std::find_if(slice.patterns.begin(), slice.patterns.end(),
                                      [&](const Pattern& each) { return same_cuts(each, pattern); });
    const bool goes_on = goes_on_with(*lane_[place]);
    const bool may_reorder = takes_everything(machine_) && !machine_.limits.max_open_stacks;
    if (earlier != slice.patterns.end() && !goes_on && !may_reorder) {
        return Step::stop;
    }
    const Duration change =
        goes_on ? Duration{} : times_.changeover + times_.to_change_material(loaded_.material, material);
    const Count repeats_so_far = goes_on ? loaded_.repeat : 0;
    const std::optional<Duration> longest = machine_.longest_plan();
    const Count repeat =
        longest ? repeats_that_fit(pattern, *longest - slice.work - change, repeats_so_far, slice.patterns.empty())
                : pattern.repeat;
    if (repeat == 0) {
        return Step::stop;
    }
    const Pattern whole = pattern;
    shorten(pattern, repeat);
    claims_.claim(material, pattern);
    rests_[place] = rest_of(material, whole, repeat);
    loaded_ = {material, key_of(pattern), repeats_so_far + repeat};
    slice.material = material;
    slice.work += longest ? change + times_over(times_.for_stock_piece(pieces_in(pattern)), repeat) : Duration{};
    if (earlier != slice.patterns.end()) {
        append_repeats(*earlier, pattern);
    } else {
        slice.patterns.push_back(std::move(pattern));
    }
    return repeat < whole.repeat ? Step::stop : Step::taken;
}

Count Slicer::repeats_that_fit(const Pattern& pattern, Duration room, Count repeats_so_far, bool is_first) const {
    const Duration each = times_.for_stock_piece(pieces_in(pattern));
    if (times_over(each, pattern.repeat) <= room) {
        return pattern.repeat;
    }
    const Count fit = room > Duration{} ? room / each : 0;
    // Where it can be done, both parts of a run have their min_repeat, so that other work may come between them.
    const Count least = machine_.limits.min_repeat;
    const Count owed = std::max<Count>(1, least - repeats_so_far);
    if (const Count leaving_enough = std::min(fit, pattern.repeat - least); leaving_enough >= owed) {
        return leaving_enough;
    }
    return is_first ? std::max<Count>(1, fit) : 0;
}

}  // namespace cutplan

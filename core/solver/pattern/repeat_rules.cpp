#include "core/solver/pattern/repeat_rules.hpp"

#include <cmath>

namespace cutplan::solver {

RepeatRules::RepeatRules(const Instance& instance, bool may_strand)
    : instance_{instance},
      forbids_stranding_{!may_strand && instance.min_repeat > 1},
      capacity_{largest_capacity(instance)} {}

void RepeatRules::follow(const Remainder& remainder) {
    constexpr std::size_t most_limits = 24;
    remainder_ = &remainder;
    const std::vector<Count> repeats = telling_repeats();
    const bool is_loose = repeats.empty() || repeats.size() > most_limits;
    limits_.resize(is_loose ? 1 : repeats.size());
    for (std::size_t place = 0; place < limits_.size(); ++place) {
        Limits& limits = limits_[place];
        limits.repeat = is_loose ? instance_.min_repeat : repeats[place];
        limits.most.resize(instance_.items.size());
        for (std::size_t item = 0; item < limits.most.size(); ++item) {
            limits.most[item] =
                is_loose ? remainder.most_in_pattern(item, limits.repeat) : most_in_pattern(item, limits.repeat);
        }
    }
}

/// A repeat above the least allows more only if it finishes an item, and from twice the least on it never does.
/// Empty if there are too many to list.
std::vector<Count> RepeatRules::telling_repeats() const {
    const Count least = instance_.min_repeat;
    std::vector<Count> repeats{least};
    std::size_t steps_left = 32 * instance_.items.size();
    for (std::size_t item = 0; item < instance_.items.size() && forbids_stranding_; ++item) {
        const Count need = remainder_->need[item];
        const Count fitting = capacity_ / instance_.items[item].size;
        for (Count repeat = least; need > 0 && divide_up(need, repeat) > 1;) {
            const Count count = std::min(divide_up(need, repeat) - 1, fitting);
            repeat = count > 0 ? divide_up(need, count) : unlimited;
            if (repeat >= 2 * least) {
                break;
            }
            if (steps_left-- == 0) {
                return {};
            }
            if (count * repeat <= remainder_->allowed[item] && strands(item, count * (repeat - 1))) {
                repeats.push_back(repeat);
            }
        }
    }
    std::sort(repeats.begin(), repeats.end());
    repeats.erase(std::unique(repeats.begin(), repeats.end()), repeats.end());
    return repeats;
}

bool RepeatRules::strands(std::size_t item, Count pieces) const {
    return forbids_stranding_ && remainder_->strands(item, pieces, instance_.min_repeat);
}

Count RepeatRules::most_in_pattern(std::size_t item, Count repeat) const {
    const Count most = remainder_->most_in_pattern(item, repeat);
    return most > 0 && strands(item, most * repeat) ? most - 1 : most;
}

bool RepeatRules::can_run(int bin, const Layout& layout) const {
    return std::ranges::any_of(limits_, [&](const Limits& limits) {
        return limits.repeat <= remainder_->most_stock[bin] &&
               std::ranges::all_of(layout, [&](const Entry& entry) { return entry.count <= limits.most[entry.item]; });
    });
}

Count RepeatRules::fewest_pieces(std::size_t item) const {
    const Count need = remainder_->need[item];
    if (need <= 0) {
        return 0;
    }
    return forbids_stranding_ ? std::max(need, std::min(instance_.min_repeat, remainder_->allowed[item])) : need;
}

Count RepeatRules::nearest_repeat(int bin, const Layout& layout, double wish, const Solution& refused) const {
    const Count least = instance_.min_repeat;
    Count highest = remainder_->most_repeats(bin, layout, least);
    std::vector<Count> refused_repeats;
    for (const Run& run : refused) {
        if (run.bin == bin && run.layout == layout) {
            refused_repeats.push_back(run.repeat);
            highest = std::min(highest, run.repeat + least - 1);
        }
    }
    if (highest < least) {
        return 0;
    }
    wish = std::clamp(wish, static_cast<double>(least), static_cast<double>(highest));
    const Count above = next_possible(layout, static_cast<Count>(std::ceil(wish)), 1, refused_repeats);
    const Count below = next_possible(layout, static_cast<Count>(wish), -1, refused_repeats);
    if (above <= highest && (below < least || static_cast<double>(above + below) <= 2 * wish)) {
        return above;
    }
    return below >= least ? below : 0;
}

/// The first repeat from `repeat` on, up or down, that is not refused and strands nothing.
Count RepeatRules::next_possible(const Layout& layout, Count repeat, int direction,
                                 const std::vector<Count>& refused) const {
    for (Count before = 0; repeat != before && repeat >= instance_.min_repeat;) {
        before = repeat;
        repeat += std::ranges::count(refused, repeat) > 0 ? direction : 0;
        for (const Entry& entry : layout) {
            if (repeat > 0 && strands(entry.item, entry.count * repeat)) {
                repeat = direction > 0 ? divide_up(remainder_->need[entry.item], entry.count)
                                       : (remainder_->allowed[entry.item] - instance_.min_repeat) / entry.count;
            }
        }
    }
    return repeat;
}

}  // namespace cutplan::solver

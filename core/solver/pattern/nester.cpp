#include "core/solver/pattern/nester.hpp"

#include <algorithm>
#include <tuple>

#include "core/solver/base/tuning.hpp"

namespace cutplan::solver {
namespace {

/// With fewer pieces, the search is quicker than a bound.
constexpr Count fewest_pieces_to_bound = 5;

bool is_mirror(const Slant::End* last, const Slant::Way& way) {
    const int before = last == nullptr ? 0 : last->face.sign;
    const int start = way.start.face.sign;
    return before * start != 0 ? before == start : (start != 0 ? start : way.end.face.sign) < 0;
}

}  // namespace

Nester& Nester::emptied() {
    thread_local Nester nester;
    nester.groups_.clear();
    nester.pieces_ = 0;
    return nester;
}

void Nester::add(const Slant* slant, Count count) {
    const auto group =
        std::ranges::find_if(groups_, [&](const Group& own) { return own.slant->number >= slant->number; });
    if (group != groups_.end() && group->slant == slant) {
        group->count += count;
    } else {
        groups_.insert(group, {slant, count});
    }
    pieces_ += count;
}

Fit Nester::fit(Size space, Rest rest, Work& work) {
    work += Work{10 + 10 * std::ssize(groups_)};
    const bool any_rest = rest == Rest::any || is_endless(groups_.front().slant->saw.most_rest);
    if (any_rest && most_added() <= space) {
        return Fit::yes;
    }
    if (pieces_ >= fewest_pieces_to_bound && least_added() > space) {
        work += Work{20 * std::ssize(groups_)};
        return Fit::no;
    }
    begin(space, rest);
    const Count steps = steps_left_;
    const bool found = extend(nullptr, {});
    work += Work{4 * (steps - steps_left_)};
    return found ? Fit::yes : (steps_left_ > 0 ? Fit::no : Fit::unsure);
}

std::vector<Nester::Place> Nester::row(Size space) {
    // The search that `fit` makes comes first, since only that is sure to find a row.
    begin(space, Rest::limited);
    if (extend(nullptr, {})) {
        goes_on_ = true;
        for (const bool skips_mirrors : {skips_mirrors_, false}) {
            skips_mirrors_ = skips_mirrors;
            steps_left_ = tuning.nesting_steps * 2;
            extend(nullptr, {});
        }
    }
    return best_;
}

/// With no overlap, and the widest blade at every joint.
Size Nester::most_added() const {
    const Slant::Saw& saw = groups_.front().slant->saw;
    Size added = saw.edges - saw.widest_blade;
    for (const Group& group : groups_) {
        added += (saw.widest_blade - group.slant->share) * group.count;
    }
    return added;
}

/// If any end could meet any other, the longest reach would meet the second longest, and so on.
Size Nester::least_added() {
    const Slant::Saw& saw = groups_.front().slant->saw;
    Size added = saw.edges - saw.widest_blade;
    reaches_.clear();
    for (const Group& group : groups_) {
        const Slant::Way& way = group.slant->ways.front();
        added += (Size{(way.start.face.blade + way.end.face.blade).nm()} / 2 - group.slant->share) * group.count;
        reaches_.emplace_back(way.start.face.reach, group.count);
        reaches_.emplace_back(way.end.face.reach, group.count);
    }
    std::ranges::sort(reaches_, std::greater<>{});
    Count ends = 0;
    for (const auto& [reach, count] : reaches_) {
        const Count joints_before = ends / 2;
        ends = std::min(ends + count, 2 * (pieces_ - 1));
        added -= Size{reach.nm()} * (ends / 2 - joints_before);
    }
    return added;
}

void Nester::begin(Size space, Rest rest) {
    space_ = space;
    most_rest_ = rest == Rest::any ? endless_size : groups_.front().slant->saw.most_rest;
    skips_mirrors_ =
        is_endless(most_rest_) && std::ranges::all_of(groups_, [](const Group& group) { return group.slant->rolls; });
    goes_on_ = false;
    // One way down, with four ways to lie, is always within this.
    steps_left_ = tuning.nesting_steps + 8 * pieces_ * (1 + std::ssize(groups_));
    best_.clear();
    best_cost_ = {space, unlimited};
}

void Nester::list_choices(const Slant::End* last, Size spare) {
    const auto first = std::ssize(choices_);
    for (int group = 0; group < std::ssize(groups_); ++group) {
        const std::vector<Slant::Way>& ways = groups_[group].slant->ways;
        for (std::size_t place = 0; place < ways.size() && groups_[group].count > 0; ++place, --steps_left_) {
            const Slant::Way& way = ways[place];
            const Size added = last == nullptr
                                   ? way.start.at_edge
                                   : Size{joint(last->face, way.start.face).nm()} - last->share - way.start.share;
            if (added <= spare && !(skips_mirrors_ && is_mirror(last, way))) {
                // A piece that ends as it begins can only go in where the row has that angle.
                const int rank = (way.start.face.reach == way.end.face.reach ? 0 : 2) + (place == 0 ? 0 : 1);
                choices_.push_back({added, rank, group, &way});
            }
        }
    }
    std::sort(choices_.begin() + first, choices_.end(), [](const Choice& a, const Choice& b) {
        return std::tie(a.added, a.rank, a.group, a.way) < std::tie(b.added, b.rank, b.group, b.way);
    });
    steps_left_ -= 4 + std::ssize(choices_) - first;
}

/// True if the search is over because it has found a row.
bool Nester::extend(const Slant::End* last, Cost cost) {
    if (last != nullptr && std::ssize(path_) == pieces_) {
        return end_row(*last, cost);
    }
    const std::size_t first = choices_.size();
    list_choices(last, best_cost_.first - cost.first);
    bool is_over = false;
    for (std::size_t place = first; place < choices_.size() && steps_left_ > 0 && !is_over; ++place) {
        const Choice choice = choices_[place];
        Group& group = groups_[choice.group];
        const Cost longer{cost.first + choice.added, cost.second + (choice.way == group.slant->ways.data() ? 0 : 1)};
        if (longer < best_cost_) {
            --group.count;
            path_.push_back({group.slant, choice.way});
            is_over = extend(&choice.way->end, longer);
            path_.pop_back();
            ++group.count;
        }
    }
    choices_.resize(first);
    return is_over;
}

bool Nester::end_row(const Slant::End& last, Cost cost) {
    cost.first += last.at_edge;
    if (cost >= best_cost_ || space_ - cost.first - Size{last.face.blade.nm()} > most_rest_) {
        return false;
    }
    best_cost_ = cost;
    best_ = path_;
    return !goes_on_;
}

}  // namespace cutplan::solver

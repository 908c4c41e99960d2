#include "core/solver/fewer_patterns/rebuild/finisher.hpp"

#include <cmath>
#include <iterator>
#include <numeric>

#include "core/solver/base/tuning.hpp"

namespace cutplan::solver {
namespace {

constexpr Count most_deals_for_a_need = 64;

}  // namespace

bool Finisher::finish(const Part& part, Count most_runs, Solution& runs, Budget& budget) {
    part_ = &part;
    open_.clear();
    material_ = 0;
    rarest_ = unlimited;
    commonest_ = part.min_repeat;
    hardest_ = 0;
    Size one_of_each = 0;
    for (int index = 0; index < std::ssize(part.needs); ++index) {
        if (const Need& need = part.needs[index]; need.least > 0) {
            hardest_ = need.most < rarest_ ? open_.size() : hardest_;
            open_.push_back(index);
            one_of_each += need.size;
            material_ += static_cast<double>(need.size) * static_cast<double>(need.least);
            rarest_ = std::min(rarest_, need.most);
            commonest_ = std::max(commonest_, need.least);
        }
    }
    const Size capacity = part.largest_capacity();
    work_ = Work{10 + 2 * std::ssize(part.needs)};
    const bool finished = (one_of_each <= capacity && finish_with_one(runs)) ||
                          (most_runs >= 2 && one_of_each <= 2 * capacity && finish_with_two(runs));
    budget.spend(work_);
    return finished;
}

bool Finisher::finish_with_one(Solution& runs) {
    const Part& part = *part_;
    const auto attempt = [&](int index, Count repeat) {
        Room room = part.sources[index].room;
        for (const int open : open_) {
            const Need& need = part.needs[open];
            const Count count = divide_up(need.least, repeat);
            work_ += 5;
            if (count * repeat > need.most || room.most_of(need, count) < count) {
                return false;
            }
            room = room.with(need, count);
        }
        if (!room.keeps_limits()) {
            return false;
        }
        Run run{.bin = index, .repeat = repeat};
        for (const int open : open_) {
            run.layout.push_back({open, divide_up(part.needs[open].least, repeat)});
        }
        if (!room.may_be_cut(run.layout, part.needs, work_)) {
            return false;
        }
        runs.push_back(std::move(run));
        return true;
    };
    const int sources = static_cast<int>(part.sources.size());
    for (int turn = 0, index = random_.below(sources); turn < sources; ++turn, index = (index + 1) % sources) {
        const Source& source = part.sources[index];
        const auto fewest = static_cast<Count>(std::ceil(material_ / static_cast<double>(source.room.space)));
        const Count low = std::max(part.min_repeat, fewest);
        const Count high = std::min({source.affordable(part.allowance), rarest_, commonest_});
        for (Count repeat = low; repeat <= std::min(high, low + 8); ++repeat) {
            if (attempt(index, repeat)) {
                return true;
            }
        }
        // Beyond those, only a repeat that just finishes some need can help.
        for (std::size_t place = 0; place < open_.size() && high > low + 8; ++place) {
            const Count least = part.needs[open_[place]].least;
            const Count repeat = divide_up(least, divide_up(least, high));
            if (repeat >= low && attempt(index, repeat)) {
                return true;
            }
        }
    }
    return false;
}

bool Finisher::finish_with_two(Solution& runs) {
    const Part& part = *part_;
    const int first = random_.below(static_cast<int>(part.sources.size()));
    const int second = random_.below(static_cast<int>(part.sources.size()));
    const Source& source = part.sources[second];
    // The second run is the shorter one.
    const Price pair_price = part.sources[first].price + source.price;
    Count high = std::min({rarest_, commonest_, source.available});
    if (pair_price > 0) {
        high = static_cast<Count>(std::min(static_cast<double>(high), part.allowance / pair_price));
    }
    const Count choices = high - part.min_repeat + 1;
    if (choices <= tuning.last_repeats_to_try) {
        for (Count turn = 0, offset = choices > 0 ? random_.below(choices) : 0; turn < choices; ++turn) {
            offset = offset + 1 == choices ? 0 : offset + 1;
            if (try_two(first, second, part.min_repeat + offset, runs)) {
                return true;
            }
        }
        return false;
    }
    // Mostly, some need is cut by one of the two runs alone.
    const Count both = source.affordable(part.allowance);
    for (Count turn = 0; turn < std::min(tuning.last_repeats_to_try, 4 * std::ssize(open_)); ++turn) {
        const Need& need = part.needs[open_[turn % std::ssize(open_)]];
        const Count count = 1 + turn / std::ssize(open_);
        const Count alone = divide_up(need.least, count);
        const Count repeat = alone <= high ? alone : both - alone;
        if (count * need.size <= source.room.space && repeat >= part.min_repeat && repeat <= high &&
            try_two(first, second, repeat, runs)) {
            return true;
        }
    }
    return false;
}

bool Finisher::try_two(int first, int second, Count second_repeat, Solution& runs) {
    const Part& part = *part_;
    const Source& source = part.sources[first];
    const Price left = part.allowance - part.sources[second].price * static_cast<double>(second_repeat);
    const Count most =
        std::min({source.affordable(left), source.available - (first == second ? second_repeat : 0), commonest_});
    const double material =
        material_ - static_cast<double>(part.sources[second].room.space) * static_cast<double>(second_repeat);
    const Count fewest =
        std::max(part.min_repeat, static_cast<Count>(std::ceil(material / static_cast<double>(source.room.space))));
    work_ += 12;
    if (most < fewest) {
        return false;
    }
    const Count repeat = most == fewest || random_.chance(0.8) ? most : random_.between(fewest, most);
    slots_ = {Slot{first, repeat}, Slot{second, second_repeat}};
    steps_left_ = 200;
    if (!list_deals() || !deal(0, {{source.room, part.sources[second].room}})) {
        return false;
    }
    std::ranges::copy_if(dealt_, std::back_inserter(runs), [](const Run& run) { return !run.layout.empty(); });
    return true;
}

/// Writes the chosen deals down as runs; false if one may not be cut.
bool Finisher::settle(const Load& load) {
    for (std::size_t slot = 0; slot < max_slots; ++slot) {
        Run& run = dealt_[slot];
        run.bin = slots_[slot].source;
        run.repeat = slots_[slot].repeat;
        run.layout.clear();
        for (std::size_t place = 0; place < open_.size(); ++place) {
            if (const Count count = deals_[chosen_[place]].counts[slot]; count > 0) {
                run.layout.push_back({open_[place], count});
            }
        }
        if (!run.layout.empty() && !load.rooms[slot].may_be_cut(run.layout, part_->needs, work_)) {
            return false;
        }
    }
    return true;
}

bool Finisher::list_deals() {
    const Part& part = *part_;
    const Count long_run = slots_[0].repeat;
    const Count short_run = slots_[1].repeat;
    const Size long_capacity = part.sources[slots_[0].source].room.space;
    const Size short_capacity = part.sources[slots_[1].source].room.space;
    deals_.clear();
    deals_of_.resize(open_.size());
    // The need that ruled out the last repeats is the likeliest to rule out these.
    for (std::size_t turn = 0, place = hardest_; turn < open_.size();
         ++turn, place = place + 1 == open_.size() ? 0 : place + 1) {
        const Need& need = part.needs[open_[place]];
        const std::size_t first = deals_.size();
        Count count = divide_up(need.least, long_run);
        if (WideSize{need.size} * count > long_capacity) {
            count = long_capacity / need.size;
        }
        for (const Count last = std::max<Count>(0, count - most_deals_for_a_need); count >= last; --count) {
            const Count other = divide_up(std::max<Count>(0, need.least - count * long_run), short_run);
            const Count surplus = count * long_run + other * short_run - need.least;
            work_ += 6;
            if (WideSize{need.size} * other > short_capacity) {
                break;
            }
            if (surplus <= need.most - need.least && (surplus == 0 || part.slack.covers(need.worth * surplus))) {
                deals_.push_back({{count, other}, surplus});
            }
        }
        if (deals_.size() == first) {
            hardest_ = place;
            return false;
        }
        deals_of_[place] = {first, deals_.size()};
    }
    chosen_.resize(open_.size());
    least_after_.assign(open_.size() + 1, {});
    for (std::size_t place = open_.size(); place-- > 0;) {
        const Size size = part.needs[open_[place]].size;
        least_after_[place] = {least_after_[place + 1][0] + size * deals_[deals_of_[place].second - 1].counts[0],
                               least_after_[place + 1][1] + size * deals_[deals_of_[place].first].counts[1]};
    }
    return true;
}

bool Finisher::deal(std::size_t place, const Load& load) {
    const Part& part = *part_;
    work_ += 8;
    for (std::size_t slot = 0; slot < max_slots; ++slot) {
        if (load.rooms[slot].without(least_after_[place][slot]).is_overdrawn()) {
            return false;
        }
    }
    if (place == open_.size()) {
        return settle(load);
    }
    const Need& need = part.needs[open_[place]];
    const auto [first, end] = deals_of_[place];
    const std::size_t offset = end - first > 1 ? random_.below(end - first) : 0;
    for (std::size_t turn = 0; turn < end - first && steps_left_-- > 0; ++turn) {
        chosen_[place] = first + (offset + turn) % (end - first);
        const Deal& choice = deals_[chosen_[place]];
        Load next = load;
        for (std::size_t slot = 0; slot < max_slots; ++slot) {
            next.rooms[slot] = load.rooms[slot].with(need, choice.counts[slot]);
        }
        next.surplus = load.surplus + need.worth * choice.surplus;
        if (part.slack.covers(next.surplus) && deal(place + 1, next)) {
            return true;
        }
    }
    return false;
}

}  // namespace cutplan::solver

#include "core/solver/fewer_patterns/rebuild/dealer.hpp"

namespace cutplan::solver {
namespace {

constexpr Count most_tabulated_quantity = 4000;
constexpr Size most_words_for_a_run = 24'000;
constexpr std::int32_t impossible = 100'000;

}  // namespace

bool Dealer::can_hold(const Part& part, const Source& source) {
    return std::ssize(part.needs) * SumSets::words_for(source.room.space) <= most_words_for_a_run &&
           std::all_of(part.needs.begin(), part.needs.end(),
                       [](const Need& need) { return need.least <= most_tabulated_quantity && need.slant == nullptr; });
}

Dealer::Dealer(const Part& part, int source, Count stock, Random& random)
    : part_{part}, source_{source}, random_{random}, slack_{stock * part.sources[source].room.space} {
    for (const Need& need : part.needs) {
        slack_ -= need.size * need.least;
    }
    for (int index = 0; index < std::ssize(part.needs); ++index) {
        const Need& need = part.needs[index];
        const Count spare =
            std::min({need.most - need.least, std::max<Size>(0, slack_) / need.size, stock, most_tabulated_quantity});
        turns_.push_back({index, need.size, need.least, spare});
        most_quantity_ = std::max(most_quantity_, need.least + spare);
    }
    // Few pieces leave few choices, and short pieces are best at filling what is left.
    std::stable_sort(turns_.begin(), turns_.end(),
                     [](const Turn& a, const Turn& b) { return a.least * b.size < b.least * a.size; });
    turns_.emplace_back();
}

double Dealer::misfit(const std::vector<Count>& repeats, Budget& budget) {
    runs_.clear();
    for (const Count repeat : repeats) {
        runs_.push_back({repeat, part_.sources[source_].room});
    }
    work_ = 0;
    tabulate_quantities();
    double misfit = misfit_by_counting();
    if (misfit > 0) {
        misfit += 1;
    } else {
        tabulate_sums();
        deepest_ = 0;
        most_work_ = work_ + 30'000;
        misfit = begin_turn(0, 0) ? 0 : 1 - static_cast<double>(deepest_) / static_cast<double>(turns_.size());
    }
    budget.spend(work_);
    return misfit;
}

void Dealer::tabulate_quantities() {
    const Count row = most_quantity_ + 1;
    surplus_.assign((runs_.size() + 1) * row, impossible);
    fewest_pieces_.assign(row, impossible);
    fewest_pieces_[0] = 0;
    for (std::size_t run = runs_.size(); run-- > 0;) {
        std::int32_t* own = &surplus_[run * row];
        const Count repeat = runs_[run].repeat;
        for (Count quantity = 1; quantity < std::min(repeat + 1, row); ++quantity) {
            own[quantity] = static_cast<std::int32_t>(std::min<Count>(own[row + quantity], repeat - quantity));
        }
        for (Count quantity = repeat + 1; quantity < row; ++quantity) {
            own[quantity] = std::min(own[row + quantity], own[quantity - repeat]);
        }
        for (Count quantity = repeat; quantity < row; ++quantity) {
            fewest_pieces_[quantity] = std::min(fewest_pieces_[quantity], fewest_pieces_[quantity - repeat] + 1);
        }
    }
    work_ += 100 + 2 * row * std::ssize(runs_);
}

Count Dealer::least_surplus(std::size_t first_run, Count quantity) const {
    return quantity <= 0 ? -quantity : surplus_[first_run * (most_quantity_ + 1) + quantity];
}

/// Three things must hold: one bar of each run has room for the fewest pieces that make every need, the slack bears the
/// least surplus, and the needs that are common enough for the highest repeats can fill these. In bars beyond that.
double Dealer::misfit_by_counting() {
    const Size capacity = part_.sources[source_].room.space;
    Size excess = 0;
    std::array<Size, max_runs> supply{};
    for (std::size_t place = turns_.size() - 1; place-- > 0;) {
        Turn& turn = turns_[place];
        const Count surplus = least_surplus(0, turn.least);
        const bool can_be_made = surplus <= turn.spare;
        const auto first = fewest_pieces_.begin() + turn.least;
        excess += can_be_made ? 0 : capacity / 2;
        turn.later_surplus = turns_[place + 1].later_surplus + (can_be_made ? turn.size * surplus : 0);
        turn.later_size = turns_[place + 1].later_size +
                          (can_be_made ? turn.size * *std::min_element(first, first + turn.spare + 1) : 0);
        for (std::size_t run = 0; run < runs_.size(); ++run) {
            supply[run] += turn.least + turn.spare >= runs_[run].repeat ? turn.size * turn.least : 0;
        }
        work_ += 15 + turn.spare;
    }
    excess += std::max<Size>(0, turns_[0].later_size - capacity * std::ssize(runs_)) +
              std::max<Size>(0, turns_[0].later_surplus - slack_);
    Size to_fill = -slack_;
    for (std::size_t run = 0; run < runs_.size(); ++run) {
        to_fill += capacity * runs_[run].repeat;
        excess += std::max<Size>(0, to_fill - supply[run]) / runs_[run].repeat;
    }
    return static_cast<double>(excess) / static_cast<double>(capacity);
}

void Dealer::tabulate_sums() {
    const Size capacity = part_.sources[source_].room.space;
    sums_.clear(runs_.size() * turns_.size(), capacity);
    for (std::size_t run = 0; run < runs_.size(); ++run) {
        const Count repeat = runs_[run].repeat;
        sums_.add_zero(sums_of(run, turns_.size() - 1));
        for (std::size_t place = turns_.size() - 1; place-- > 0;) {
            const Turn& turn = turns_[place];
            for (Count count = 0; count * turn.size <= capacity && (count - 1) * repeat < turn.least; ++count) {
                if (least_surplus(run == 0 ? 1 : 0, turn.least - count * repeat) <= turn.spare) {
                    sums_.add_shifted(sums_of(run, place), sums_of(run, place + 1), count * turn.size);
                    work_ += 4 + SumSets::words_for(capacity - count * turn.size);
                }
            }
        }
    }
}

bool Dealer::begin_turn(std::size_t turn, Size lost) {
    Size space = 0;
    for (const RunState& run : runs_) {
        space += run.room.space;
    }
    if (space < turns_[turn].later_size) {
        return false;
    }
    deepest_ = std::max(deepest_, turn);
    if (turn + 1 < turns_.size()) {
        return deal(turn, 0, turns_[turn].least, lost);
    }
    const Source& source = part_.sources[source_];
    return std::all_of(runs_.begin(), runs_.end(), [&source](const RunState& run) {
        return run.room.space == source.room.space || run.room.keeps_limits();
    });
}

/// `lost` is the surplus of the earlier turns, and the waste of all runs.
bool Dealer::deal(std::size_t turn, std::size_t run, Count left, Size lost) {
    Turn& own = turns_[turn];
    if (run == runs_.size()) {
        return begin_turn(turn + 1, lost - left * own.size);
    }
    RunState& state = runs_[run];
    const RunState before = state;
    const Count most = left > 0 ? before.room.most_of(own, divide_up(left, before.repeat)) : 0;
    // High repeats first keep the pieces few; now and then the other way round, for variety.
    const bool rising = most > 0 && random_.chance(0.4);
    for (Count step = 0; step <= most && work_ < most_work_; ++step) {
        const Count count = rising ? step : most - step;
        const Count surplus = least_surplus(run + 1, left - count * before.repeat);
        work_ += 8;
        if (surplus > own.spare) {
            continue;
        }
        const Room room = before.room.with(own, count);
        const Size waste = sums_.gap(sums_of(run, turn + 1), room.space) * before.repeat;
        const Size now_lost = lost - before.waste + waste;
        if (waste < 0 || now_lost + surplus * own.size + turns_[turn + 1].later_surplus > slack_) {
            continue;
        }
        own.counts[run] = count;
        state = {before.repeat, room, waste};
        if (deal(turn, run + 1, left - count * before.repeat, now_lost)) {
            return true;
        }
    }
    state = before;
    return false;
}

Solution Dealer::solution() const {
    Solution solution;
    for (std::size_t place = 0; place < runs_.size(); ++place) {
        Run run{.bin = source_, .repeat = runs_[place].repeat};
        for (const Turn& turn : turns_) {
            if (turn.counts[place] > 0) {
                run.layout.push_back({turn.need, turn.counts[place]});
            }
        }
        std::sort(run.layout.begin(), run.layout.end());
        if (!run.layout.empty()) {
            solution.push_back(std::move(run));
        }
    }
    return solution;
}

}  // namespace cutplan::solver

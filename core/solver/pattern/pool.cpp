#include "core/solver/pattern/pool.hpp"

#include <cmath>

#include "core/solver/base/tuning.hpp"

namespace cutplan::solver {
namespace {

/// Lists the patterns that have a given number of lengths.
class PoolLister {
public:
    PoolLister(const Part& part, std::size_t most, Count runs, Random& random, Budget& budget)
        : part_{part},
          most_{most},
          budget_{budget},
          random_{random},
          loss_handicap_{static_cast<double>(runs) / (part.slack.dual + 1e-6 * part.allowance + 1e-12)},
          bearable_{part.slack * (1 / static_cast<double>(part.min_repeat))},
          best_rate_(part.needs.size() + 1),
          smallest_sum_(PoolPattern::max_lengths + 1) {
        for (std::size_t need = part.needs.size(); need-- > 0;) {
            const Worth rate = part.needs[need].worth * (1 / static_cast<double>(part.needs[need].size));
            best_rate_[need] = {rate.material, std::max(rate.dual, best_rate_[need + 1].dual)};
        }
        for (std::size_t count = 1; count < smallest_sum_.size(); ++count) {
            const std::size_t need = part.needs.size() - std::min(count, part.needs.size());
            smallest_sum_[count] = smallest_sum_[count - 1] + part.needs[need].size;
        }
    }

    /// False if it had to stop.
    bool list(int lengths) {
        draft_.lengths = static_cast<std::uint8_t>(lengths);
        if (!tighten()) {
            return false;
        }
        for (std::size_t index = 0; index < part_.sources.size(); ++index) {
            const Source& source = part_.sources[index];
            draft_ = {.lengths = static_cast<std::uint8_t>(lengths), .source = static_cast<std::uint8_t>(index)};
            if (!extend(0, 0, source.room, source.worth)) {
                return false;
            }
        }
        return true;
    }

    Pool take(bool listed_all) {
        thin_out();
        std::stable_sort(patterns_.begin(), patterns_.end(),
                         [](const PoolPattern& a, const PoolPattern& b) { return a.lengths < b.lengths; });
        return {std::move(patterns_), listed_all && cutoff_ == HUGE_VAL};
    }

private:
    [[nodiscard]] double lengths_handicap() const { return tuning.handicap_for_a_length * draft_.lengths; }

    /// Lowers the bearable loss to what the cutoff still lets in.
    bool tighten() {
        bearable_.dual = std::min(bearable_.dual, (cutoff_ - lengths_handicap()) / loss_handicap_);
        return bearable_.dual >= 0;
    }

    void thin_out() {
        if (patterns_.size() > most_) {
            const auto end = patterns_.begin() + static_cast<std::ptrdiff_t>(most_);
            std::nth_element(patterns_.begin(), end, patterns_.end(),
                             [](const PoolPattern& a, const PoolPattern& b) { return a.handicap < b.handicap; });
            budget_.spend(Work{15 * std::ssize(patterns_)});
            cutoff_ = end->handicap;
            patterns_.erase(end, patterns_.end());
            tighten();
        }
    }

    bool extend(int place, std::size_t first, const Room& room, Worth loss) {
        const int later = draft_.lengths - place - 1;
        const Size own_room = room.space - smallest_sum_[later];
        budget_.spend(12);
        for (std::size_t index = first; index + later < part_.needs.size(); ++index) {
            const Need& need = part_.needs[index];
            budget_.spend(2);
            if (need.size > own_room) {
                continue;
            }
            if (!bearable_.covers(loss - best_rate_[index] * static_cast<double>(room.space))) {
                break;
            }
            const Count most = std::min<Count>(room.pieces - later, PoolPattern::max_number);
            for (Count count = 1; count <= most && count * need.size <= own_room &&
                                  count * part_.min_repeat <= need.most && count <= need.least;
                 ++count) {
                draft_.all_cuts[place] = {static_cast<std::uint8_t>(index), static_cast<std::uint8_t>(count)};
                const Room rest = room.with(need, count);
                if (later == 0) {
                    keep(rest, loss - need.worth * count);
                } else if (!extend(place + 1, index + 1, rest, loss - need.worth * count)) {
                    return false;
                }
            }
        }
        return !budget_.exhausted();
    }

    void keep(const Room& rest, Worth loss) {
        if (!rest.keeps_limits() || !bearable_.covers(loss)) {
            return;
        }
        Work work = 10;
        const double handicap =
            lengths_handicap() + loss_handicap_ * std::max(0.0, loss.dual) + tuning.handicap_noise * random_.fraction();
        if (handicap < cutoff_ && rest.may_be_cut(draft_.cuts(), part_.needs, work)) {
            draft_.loss = loss;
            draft_.handicap = static_cast<float>(handicap);
            patterns_.push_back(draft_);
        }
        budget_.spend(work);
        if (patterns_.size() >= 2 * most_) {
            thin_out();
        }
    }

    const Part& part_;
    std::size_t most_;
    Budget& budget_;
    Random& random_;
    double loss_handicap_;
    std::vector<PoolPattern> patterns_;
    /// No pattern with a higher handicap is kept.
    double cutoff_ = HUGE_VAL;
    Worth bearable_;
    /// The most worth for each step of size among the needs from here on.
    std::vector<Worth> best_rate_;
    std::vector<Size> smallest_sum_;
    PoolPattern draft_;
};

/// The most different lengths that fit one pattern.
Count most_lengths(const Part& part) {
    Room room = part.sources.front().room;
    room.space = part.largest_capacity();
    Count lengths = 0;
    for (auto need = part.needs.rbegin(); need != part.needs.rend() && room.most_of(*need, 1) > 0; ++need, ++lengths) {
        room = room.with(*need, 1);
    }
    return lengths;
}

}  // namespace

Pool sample_patterns(const Part& part, std::size_t most, Count runs, Random& random, Budget& budget) {
    PoolLister lister{part, most, runs, random, budget};
    const Count possible = most_lengths(part);
    int lengths = 0;
    while (lengths < std::min<Count>(possible, PoolPattern::max_lengths) && lister.list(lengths + 1)) {
        ++lengths;
    }
    return lister.take(lengths == possible);
}

void add_patterns(const Part& part, const Solution& runs, Pool& pool) {
    for (const Run& run : runs) {
        PoolPattern pattern{.loss = part.sources[run.bin].worth, .source = static_cast<std::uint8_t>(run.bin)};
        const auto is_held = [](const Entry& entry) { return entry.count <= Count{PoolPattern::max_number}; };
        if (run.layout.size() > PoolPattern::max_lengths || !std::ranges::all_of(run.layout, is_held)) {
            continue;
        }
        for (const auto& [need, count] : run.layout) {
            pattern.all_cuts[pattern.lengths++] = {static_cast<std::uint8_t>(need), static_cast<std::uint8_t>(count)};
            pattern.loss = pattern.loss - part.needs[need].worth * count;
        }
        if (std::ranges::none_of(pool.patterns, [&](const PoolPattern& other) {
                return other.source == pattern.source && std::ranges::equal(other.cuts(), pattern.cuts());
            })) {
            pool.patterns.push_back(pattern);
        }
    }
}

}  // namespace cutplan::solver

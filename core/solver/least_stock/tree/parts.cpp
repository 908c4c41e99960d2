#include "core/solver/least_stock/tree/parts.hpp"

#include <set>

#include "core/solver/base/tuning.hpp"
#include "core/solver/least_stock/greedy/greedy.hpp"
#include "core/solver/pattern/excerpt.hpp"

namespace cutplan::solver {
namespace {

/// Some runs of a solution, and some of what it leaves uncut.
class PartChooser {
public:
    PartChooser(const Instance& whole, const Solution& solution, std::size_t lengths, Random& random)
        : whole_{whole}, rest_{whole}, items_{choose_uncut_items(solution, lengths / 3, random)} {
        for (const Run* run : by_promise(solution, random)) {
            if (items_.size() >= lengths ||
                (bins_.size() >= tuning.most_bins_in_part / 2 && !bins_.contains(run->bin))) {
                rest_.take(*run);
                continue;
            }
            chosen_.push_back(*run);
            bins_.insert(run->bin);
            for (const Entry& entry : run->layout) {
                items_.insert(entry.item);
            }
        }
        add_spare_bins(random);
    }

    [[nodiscard]] const Solution& chosen() const { return chosen_; }

    Excerpt take_excerpt() {
        return {whole_, std::move(rest_), {items_.begin(), items_.end()}, {bins_.begin(), bins_.end()}};
    }

private:
    std::set<int> choose_uncut_items(const Solution& solution, std::size_t most, Random& random) const {
        const std::vector<Count> made = production(whole_, solution);
        std::vector<int> uncut;
        for (std::size_t item = 0; item < made.size(); ++item) {
            if (made[item] < whole_.items[item].demand) {
                uncut.push_back(static_cast<int>(item));
            }
        }
        random.shuffle(uncut);
        uncut.resize(std::min(uncut.size(), most));
        return {uncut.begin(), uncut.end()};
    }

    /// Wasteful runs to gain from, in turn with any others for the pieces that they bring.
    std::vector<const Run*> by_promise(const Solution& solution, Random& random) const {
        std::vector<std::pair<double, const Run*>> ranked;
        const double chance_of_any = random.fraction() * std::min(0.6, 12 / static_cast<double>(solution.size() + 1));
        for (const Run& run : solution) {
            const auto space = static_cast<double>(whole_.bins[run.bin].capacity - fill_of(whole_, run.layout));
            const double luck = random.fraction();
            const double weight = (space + 0.01) * static_cast<double>(run.repeat) * luck * luck;
            ranked.emplace_back(random.chance(chance_of_any) ? -1e300 * luck : -weight, &run);
        }
        std::sort(ranked.begin(), ranked.end());
        std::vector<const Run*> runs;
        runs.reserve(ranked.size());
        for (const auto& entry : ranked) {
            runs.push_back(entry.second);
        }
        return runs;
    }

    void add_spare_bins(Random& random) {
        const std::vector<int> spare = bins_by_rate(whole_, rest_);
        for (std::size_t place = 0; place < spare.size() && bins_.size() < tuning.most_bins_in_part; ++place) {
            const bool by_rate = place < 4 || spare.size() <= tuning.most_bins_in_part / 2;
            bins_.insert(spare[by_rate ? place : random.below(spare.size())]);
        }
    }

    const Instance& whole_;
    Remainder rest_;
    std::set<int> items_;
    std::set<int> bins_{};
    Solution chosen_{};
};

}  // namespace

PartImprover::PartImprover(const Instance& instance, Incumbent& incumbent, PartSolver solve_part, Random& random)
    : instance_{instance}, incumbent_{incumbent}, solve_part_{std::move(solve_part)}, random_{random} {}

void PartImprover::try_part(Budget& budget) {
    failures_ = std::exchange(last_rank_, incumbent_.rank()) == incumbent_.rank() ? failures_ + 1 : 0;
    const std::size_t items = instance_.items.size();
    const std::size_t fewest = std::clamp<std::size_t>(items / 4, 4, 30);
    const std::size_t most = std::min({fewest + 4 * failures_, items * 3 / 4, tuning.most_lengths_in_part});
    const std::size_t lengths = random_.between(fewest, std::max(fewest, most));
    PartChooser chooser{instance_, incumbent_.solution(), lengths, random_};
    const Excerpt part = chooser.take_excerpt();
    budget.spend(Work{5000 + 600 * std::ssize(incumbent_.solution()) + 20 * std::ssize(instance_.items)});
    if (part.instance().items.empty() || part.instance().bins.empty()) {
        return;
    }
    Incumbent best{part.instance()};
    best.offer(part.inward(chooser.chosen()));
    const auto before = best.rank();
    Budget share = budget.at_most(2'000'000 + 60 * Work{lengths * lengths * lengths});
    solve_part_(part.instance(), best, share);
    if (best.rank() < before) {
        incumbent_.offer(part.joined_with(best.solution()));
    }
}

}  // namespace cutplan::solver

#include "core/solver/stock/parts.hpp"

#include <set>

#include "core/solver/base/solution.hpp"
#include "core/solver/stock/greedy.hpp"

namespace cutplan::solver {
namespace {

constexpr std::size_t most_bins_in_part = 24;
constexpr std::size_t most_lengths_in_part = 200;

/// Some runs of a solution, and some of what it leaves uncut, as an instance of their own.
class Part {
public:
    Part(const Instance& whole, const Solution& solution, std::size_t lengths, Random& random)
        : whole_{whole}, rest_{whole} {
        std::set<int> items = choose_uncut_items(solution, lengths / 3, random);
        std::set<int> bins;
        Solution chosen;
        for (const Run* run : by_promise(solution, random)) {
            if (items.size() >= lengths || (bins.size() >= most_bins_in_part / 2 && !bins.contains(run->bin))) {
                rest_.take(*run);
                continue;
            }
            chosen.push_back(*run);
            bins.insert(run->bin);
            for (const Entry& entry : run->layout) {
                items.insert(entry.item);
            }
        }
        add_spare_bins(bins, random);
        items_.assign(items.begin(), items.end());
        bins_.assign(bins.begin(), bins.end());
        build(std::move(chosen));
    }

    [[nodiscard]] const Instance& instance() const { return instance_; }
    [[nodiscard]] const Solution& start() const { return start_; }

    /// The whole solution, with this one in the place of `start`.
    Solution merged_with(Solution solution) && {
        for (Run& run : solution) {
            run.bin = bins_[run.bin];
            for (Entry& entry : run.layout) {
                entry.item = items_[entry.item];
            }
            rest_.runs.push_back(std::move(run));
        }
        return std::move(rest_.runs);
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

    void add_spare_bins(std::set<int>& bins, Random& random) const {
        const std::vector<int> spare = bins_by_rate(whole_, rest_);
        for (std::size_t place = 0; place < spare.size() && bins.size() < most_bins_in_part; ++place) {
            const bool by_rate = place < 4 || spare.size() <= most_bins_in_part / 2;
            bins.insert(spare[by_rate ? place : random.below(spare.size())]);
        }
    }

    void build(Solution chosen) {
        instance_ = {.max_pieces = whole_.max_pieces,
                     .max_distinct = whole_.max_distinct,
                     .min_repeat = whole_.min_repeat,
                     .kerf = whole_.kerf};
        for (const int item : items_) {
            const Count demand = std::max<Count>(rest_.need[item], 0);
            instance_.items.push_back({whole_.items[item].size, demand, std::max(rest_.room[item], demand)});
        }
        for (const int bin : bins_) {
            instance_.bins.push_back(whole_.bins[bin]);
            instance_.bins.back().available = rest_.most_stock[bin];
        }
        for (Run& run : chosen) {
            run.bin = static_cast<int>(std::ranges::lower_bound(bins_, run.bin) - bins_.begin());
            for (Entry& entry : run.layout) {
                entry.item = static_cast<int>(std::ranges::lower_bound(items_, entry.item) - items_.begin());
            }
        }
        start_ = std::move(chosen);
    }

    const Instance& whole_;
    Remainder rest_;
    /// The whole's numbers of the part's items and bins.
    std::vector<int> items_{};
    std::vector<int> bins_{};
    Instance instance_{};
    Solution start_{};
};

}  // namespace

PartImprover::PartImprover(const Instance& instance, Incumbent& incumbent, PartSolver solve_part, Random& random)
    : instance_{instance}, incumbent_{incumbent}, solve_part_{std::move(solve_part)}, random_{random} {}

void PartImprover::try_part(Budget& budget) {
    failures_ = std::exchange(last_rank_, incumbent_.rank()) == incumbent_.rank() ? failures_ + 1 : 0;
    const std::size_t items = instance_.items.size();
    const std::size_t fewest = std::clamp<std::size_t>(items / 4, 4, 30);
    const std::size_t most = std::min({fewest + 4 * failures_, items * 3 / 4, most_lengths_in_part});
    const std::size_t lengths = random_.between(fewest, std::max(fewest, most));
    Part part{instance_, incumbent_.solution(), lengths, random_};
    budget.spend(5000 + 600 * std::ssize(incumbent_.solution()) + 20 * std::ssize(instance_.items));
    if (part.instance().items.empty() || part.instance().bins.empty()) {
        return;
    }
    Incumbent best{part.instance()};
    best.offer(part.start());
    const auto before = best.rank();
    Budget share = budget.at_most(2'000'000 + 60 * static_cast<Work>(lengths * lengths * lengths));
    solve_part_(part.instance(), best, share);
    if (best.rank() < before) {
        incumbent_.offer(std::move(part).merged_with(best.solution()));
    }
}

}  // namespace cutplan::solver

#include "core/solver/search/few_stacks.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include "core/solver/base/solution.hpp"
#include "core/solver/rebuild/filler.hpp"
#include "core/solver/sequence/stacks.hpp"

namespace cutplan::solver::setups {
namespace {

constexpr int most_unopened_offers = 60;
constexpr std::size_t most_bins_to_try = 8;

/// Builds a sequence a run at a time, and never opens a stack too many. Each run is the most valuable pattern for its
/// price, repeated until some item runs out. Between sequences the values move towards what each item really cost.
class SequenceBuilder {
public:
    SequenceBuilder(const Instance& instance, const std::vector<double>& duals, Random& random)
        : instance_{instance}, random_{random} {
        const double rate = dearness(instance.bins.front()) / static_cast<double>(instance.bins.front().capacity);
        for (std::size_t item = 0; item < instance.items.size(); ++item) {
            const double material = rate * static_cast<double>(instance.items[item].size);
            values_.push_back(duals.empty() ? material : (material + duals[item]) / 2);
        }
    }

    Solution build(Budget& budget) {
        left_ = instance_.items;
        open_.clear();
        unopened_.resize(left_.size());
        std::iota(unopened_.begin(), unopened_.end(), 0);
        used_.assign(instance_.bins.size(), 0);
        Solution sequence;
        while (!open_.empty() || !unopened_.empty()) {
            if (const std::optional<Run> run = best_run(budget)) {
                book(*run);
                sequence.push_back(*run);
            } else {
                // Giving an item up makes room for others.
                std::vector<int>& stuck = open_.empty() ? unopened_ : open_;
                stuck.erase(stuck.begin());
            }
        }
        return sequence;
    }

    void learn_from(const Solution& sequence) {
        std::vector<double> costs(values_.size());
        for (const Run& run : sequence) {
            const double rate = dearness(instance_.bins[run.bin]) / static_cast<double>(fill_of(instance_, run.layout));
            for (const Entry& entry : run.layout) {
                costs[entry.item] +=
                    rate * static_cast<double>(entry.count * run.repeat * instance_.items[entry.item].size);
            }
        }
        const std::vector<Count> made = production(instance_, sequence);
        for (std::size_t item = 0; item < values_.size(); ++item) {
            const bool is_short = made[item] < instance_.items[item].demand || made[item] == 0;
            const double cost = is_short ? 1.5 * values_[item] : costs[item] / static_cast<double>(made[item]);
            values_[item] = std::min(1e30, values_[item] + (cost - values_[item]) * 0.3 * random_.fraction());
        }
    }

private:
    /// Free stock still counts a little, so that fuller patterns win.
    static double dearness(const Bin& bin) { return std::max(bin.price, 1e-3); }

    void offer(int item, bool opens) {
        const Item& left = left_[item];
        const Count repeat = instance_.min_repeat;
        const Count most = std::min({(left.demand + repeat - 1) / repeat, left.most / repeat, capacity_ / left.size});
        if (most > 0) {
            const double gain = values_[item] * (1 + (opens ? 0 : 0.02) + 0.02 * random_.fraction());
            offers_.push_back({.need = item, .size = left.size, .most = most, .gain = gain, .opens = opens});
        }
    }

    void make_offers() {
        offers_.clear();
        for (const int item : open_) {
            offer(item, false);
        }
        const std::size_t stride = unopened_.size() / most_unopened_offers + 1;
        for (std::size_t place = 0; place < unopened_.size(); place += 1 + random_.below(2 * stride - 1)) {
            offer(unopened_[place], true);
        }
    }

    std::optional<Run> best_run(Budget& budget) {
        std::vector<int> bins;
        for (int bin = 0; bin < std::ssize(used_); ++bin) {
            if (instance_.bins[bin].available - used_[bin] >= instance_.min_repeat) {
                bins.push_back(bin);
            }
        }
        random_.shuffle(bins);
        std::optional<Run> best;
        double best_yield = 0;
        for (std::size_t turn = 0; turn < bins.size() && (turn < most_bins_to_try || !best); ++turn) {
            const Bin& bin = instance_.bins[bins[turn]];
            capacity_ = bin.capacity;
            make_offers();
            const FillLimits limits{.capacity = bin.capacity,
                                    .min_fill = bin.min_fill,
                                    .pieces = instance_.max_pieces,
                                    .lengths = instance_.max_distinct,
                                    .openings = instance_.max_open_stacks - std::ssize(open_),
                                    .steps = budget.exhausted() ? 50 : 500};
            const Filling* filling = filler_.fill(offers_, limits, budget);
            if (filling != nullptr && filling->gain / dearness(bin) > best_yield) {
                best_yield = filling->gain / dearness(bin);
                best = Run{bins[turn], filling->layout, bin.available - used_[bins[turn]]};
            }
        }
        if (best) {
            for (const Entry& entry : best->layout) {
                best->repeat =
                    std::min(best->repeat, std::max(instance_.min_repeat, left_[entry.item].demand / entry.count));
            }
            std::sort(best->layout.begin(), best->layout.end());
        }
        budget.spend(300 + 10 * std::ssize(used_));
        return best;
    }

    void book(const Run& run) {
        used_[run.bin] += run.repeat;
        for (const Entry& entry : run.layout) {
            Item& left = left_[entry.item];
            left.demand -= entry.count * run.repeat;
            left.most -= entry.count * run.repeat;
            if (std::erase(unopened_, entry.item) > 0) {
                open_.insert(std::upper_bound(open_.begin(), open_.end(), entry.item), entry.item);
            }
            if (left.demand <= 0) {
                std::erase(open_, entry.item);
            }
        }
    }

    const Instance& instance_;
    Random& random_;
    std::vector<double> values_;
    std::vector<Item> left_;
    std::vector<Count> used_;
    std::vector<int> open_;
    std::vector<int> unopened_;
    std::vector<Offer> offers_;
    Size capacity_ = 0;
    Filler filler_;
};

/// Cuts as many items as may be open, then the next so many. Dearer than a sequence, but better at hard limits on
/// waste and repeats. Items that `guide` cuts together stay together.
Solution group_by_group(const Instance& instance, const Solution& guide, Budget& budget, Random& random,
                        const LpFactory& make_lp) {
    std::vector<int> order;
    std::vector<bool> listed(instance.items.size());
    for (const Run& run : guide) {
        for (const Entry& entry : run.layout) {
            if (!listed[entry.item]) {
                listed[entry.item] = true;
                order.push_back(entry.item);
            }
        }
    }
    Instance group = instance;
    Solution sequence;
    for (auto first = order.begin(); first != order.end() && !budget.exhausted_now();) {
        const auto last = first + std::min<Count>(instance.max_open_stacks, order.end() - first);
        std::sort(first, last);
        group.items.clear();
        std::transform(first, last, std::back_inserter(group.items), [&](int item) { return instance.items[item]; });
        Budget share = budget.part(static_cast<double>(last - first) / static_cast<double>(order.end() - first));
        for (Run& run : least_cost(group, {}, share, random, make_lp).solution) {
            group.bins[run.bin].available -= group.bins[run.bin].available < unlimited ? run.repeat : 0;
            for (Entry& entry : run.layout) {
                entry.item = first[entry.item];
            }
            sequence.push_back(std::move(run));
        }
        first = last;
    }
    return sequence;
}

/// Joins each run to an earlier one of the same pattern; its items are open there anyway.
Solution join_repeated(const Solution& sequence) {
    Solution joined;
    std::map<std::pair<int, Layout>, std::size_t> places;
    for (const Run& run : sequence) {
        const auto [found, is_new] = places.try_emplace({run.bin, run.layout}, joined.size());
        if (is_new) {
            joined.push_back(run);
        } else {
            joined[found->second].repeat += run.repeat;
        }
    }
    return joined;
}

}  // namespace

Solution least_cost_within_stacks(const Instance& instance, const LeastCost& least, Budget& budget, Random& random,
                                  const LpFactory& make_lp) {
    Solution guide = order_for_few_stacks(instance, least.solution);
    if (peak_stacks(instance, guide) <= instance.max_open_stacks) {
        return guide;
    }
    const Score ideal = score_of(instance, guide);
    Solution best;
    Score best_score = score_of(instance, best);
    const auto consider = [&](const Solution& sequence) {
        Solution joined = join_repeated(sequence);
        if (const Score score = score_of(instance, joined); score < best_score) {
            best_score = score;
            best = std::move(joined);
        }
    };
    const auto is_ideal = [&] {
        return best_score.missing <= ideal.missing && stock_price(instance, best) <= stock_price(instance, guide);
    };
    SequenceBuilder builder{instance, least.duals, random};
    {
        Budget share = budget.part(0.8);
        do {
            const Solution sequence = builder.build(share);
            consider(sequence);
            builder.learn_from(sequence);
            share.spend(300 * std::ssize(sequence));
        } while (!share.exhausted() && !is_ideal());
    }
    if (!is_ideal()) {
        consider(group_by_group(instance, guide, budget, random, make_lp));
    }
    return best;
}

}  // namespace cutplan::solver::setups

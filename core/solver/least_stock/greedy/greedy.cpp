#include "core/solver/least_stock/greedy/greedy.hpp"

#include <cmath>
#include <optional>

#include "core/solver/base/solution.hpp"
#include "core/solver/least_stock/greedy/first_fit.hpp"

namespace cutplan::solver {
namespace {

class Greedy {
public:
    Greedy(const Instance& instance, Remainder& remainder, const GreedyStyle& style, Budget& budget)
        : instance_{instance},
          remainder_{remainder},
          style_{style},
          budget_{budget},
          first_fit_{instance, remainder},
          cheapest_last_{bins_by_rate(instance, remainder)},
          longest_last_{cheapest_last_} {
        std::ranges::reverse(cheapest_last_);
        std::ranges::stable_sort(longest_last_, {}, [&](int bin) { return instance.bins[bin].capacity; });
        for (std::size_t item = 0; item < instance.items.size(); ++item) {
            material_ += WideSize{instance.items[item].size} * std::max<Count>(remainder.need[item], 0);
        }
    }

    void take_high_repeats() {
        Count repeat = *std::ranges::max_element(remainder_.need);
        for (; repeat > instance_.min_repeat && !budget_.exhausted(); repeat -= 1 + repeat / 24) {
            first_fit_.set_repeat(repeat);
            budget_.spend(Work{5 * std::ssize(instance_.items)});
            while (has_stock() && !budget_.exhausted()) {
                const int bin = cheapest_last_.back();
                const Room aim = aim_for(bin);
                const Size good = good_space(bin);
                Run run{bin, first_fit_.fill(aim, {good, style_.steps, false}, budget_)};
                if (!can_cut(instance_, bin, run.layout) || fill_of(instance_, run.layout) < aim.space - good) {
                    break;
                }
                if (!set_clean_repeat(run)) {
                    run.repeat = std::min(run.repeat, repeat);
                }
                take(std::move(run));
            }
        }
    }

    /// Pieces that are wanted less than twice `min_repeat` times can only share a pattern with their equals.
    void take_odd_repeats() {
        const Count least = instance_.min_repeat;
        for (Count repeat = 2 * least - 1; repeat > least && !budget_.exhausted(); repeat -= 1 + least / 16) {
            take_longest_first(repeat);
        }
    }

    void take_longest_first(Count repeat) {
        first_fit_.set_repeat(repeat);
        budget_.spend(Work{5 * std::ssize(instance_.items)});
        while (has_stock() && first_fit_.longest() < instance_.items.size()) {
            if (std::optional<Run> run = cheapest_run()) {
                settle_repeat(*run);
                take(std::move(*run));
            } else {
                first_fit_.give_up(first_fit_.longest());
            }
        }
    }

private:
    [[nodiscard]] bool is_used_up(int bin) const { return remainder_.most_stock[bin] < instance_.min_repeat; }

    bool has_stock() {
        for (std::vector<int>* bins : {&cheapest_last_, &longest_last_}) {
            while (!bins->empty() && is_used_up(bins->back())) {
                bins->pop_back();
            }
        }
        return !longest_last_.empty();
    }

    /// What each stock may leave, on average, if the material bound is to be met.
    [[nodiscard]] double spare_space(int bin) const {
        const auto capacity = static_cast<double>(instance_.bins[bin].capacity);
        const double stock = std::max(static_cast<double>(material_) / capacity, 1e-9);
        return capacity * (1 - stock / std::ceil(stock));
    }

    [[nodiscard]] Size good_space(int bin) const { return static_cast<Size>(style_.waste_share * spare_space(bin)); }

    /// Under `min_fill` the last stock cannot take all the spare space, so each leaves its share.
    [[nodiscard]] Room aim_for(int bin) const {
        const Room room = Room::of(instance_, bin);
        if (!remainder_.fills_with_surplus || !style_.high_repeats_first) {
            return room;
        }
        const auto share = static_cast<Size>(spare_space(bin) * (1 - style_.waste_share / 2));
        return room.without(std::min(share, room.most_rest * 9 / 10));
    }

    /// The pattern with the least price for what it cuts, from the cheapest few bins and the longest.
    std::optional<Run> cheapest_run() {
        const std::size_t tried = budget_.exhausted() || instance_.items.size() > 1000 ? 2 : 12;
        std::optional<Run> best;
        double best_rate = 0;
        for (std::size_t place = 0; place <= std::min(tried, cheapest_last_.size() - 1); ++place) {
            const int bin = place == tried ? longest_last_.back() : cheapest_last_[cheapest_last_.size() - 1 - place];
            if (is_used_up(bin)) {
                continue;
            }
            Run run{bin, first_fit_.fill(aim_for(bin), effort_for(bin), budget_)};
            const Size useful = fill_of(instance_, run.layout);
            if (useful > 0) {
                first_fit_.top_up(bin, run.layout);
            }
            const double rate = (instance_.bins[bin].price + 1e-9) / static_cast<double>(std::max<Size>(useful, 1));
            if (can_cut(instance_, bin, run.layout) && (!best || rate < best_rate)) {
                best = std::move(run);
                best_rate = rate;
            }
        }
        return best;
    }

    FirstFit::Effort effort_for(int bin) {
        if (style_.steps > 0 && !budget_.exhausted()) {
            return {good_space(bin), style_.steps, true};
        }
        constexpr Count steps_to_reach_min_fill = 30;
        return {instance_.bins[bin].capacity, steps_to_reach_min_fill, true};
    }

    [[nodiscard]] Count highest_repeat(const Run& run) const {
        Count repeat = remainder_.most_stock[run.bin];
        for (const Entry& entry : run.layout) {
            const Count need = remainder_.need[entry.item];
            const Count most = remainder_.allowed[entry.item];
            repeat = std::min(repeat, (need > 0 ? std::min(most, need + entry.count - 1) : most) / entry.count);
        }
        return std::max(repeat, instance_.min_repeat);
    }

    /// An entry that would leave fewer pieces than any later pattern can cut, or the end of the layout.
    [[nodiscard]] Layout::iterator stranded_entry(Run& run) const {
        return std::ranges::find_if(run.layout, [&](const Entry& entry) {
            return remainder_.strands(entry.item, entry.count * run.repeat, instance_.min_repeat);
        });
    }

    /// The highest repeat that strands no pieces, if there is one.
    bool set_clean_repeat(Run& run) const {
        const Count highest = highest_repeat(run);
        const Count stride = divide_up(instance_.min_repeat, 8);
        const Count lowest = std::max(instance_.min_repeat, highest - 3 * instance_.min_repeat);
        for (run.repeat = highest; run.repeat >= lowest; run.repeat -= stride) {
            if (stranded_entry(run) == run.layout.end()) {
                return true;
            }
        }
        run.repeat = highest;
        return false;
    }

    /// Gives up pieces of the pattern, where it can, rather than strand any.
    void settle_repeat(Run& run) const {
        while (!set_clean_repeat(run)) {
            Run shorter = run;
            const auto entry = stranded_entry(shorter);
            entry->count -= 1 + entry->count / 8;
            if (entry->count == 0) {
                shorter.layout.erase(entry);
            }
            if (!can_cut(instance_, run.bin, shorter.layout)) {
                return;
            }
            run = std::move(shorter);
        }
    }

    void take(Run run) {
        for (const Entry& entry : run.layout) {
            const Count useful = std::clamp<Count>(remainder_.need[entry.item], 0, entry.count * run.repeat);
            material_ -= WideSize{instance_.items[entry.item].size} * useful;
        }
        remainder_.take(std::move(run));
    }

    const Instance& instance_;
    Remainder& remainder_;
    GreedyStyle style_;
    Budget& budget_;
    FirstFit first_fit_;
    std::vector<int> cheapest_last_;
    std::vector<int> longest_last_;
    WideSize material_ = 0;
};

}  // namespace

Solution finish_greedily(const Instance& instance, Remainder remainder, const GreedyStyle& style, Budget& budget) {
    Greedy greedy{instance, remainder, style, budget};
    if (style.high_repeats_first) {
        greedy.take_high_repeats();
        greedy.take_odd_repeats();
    }
    greedy.take_longest_first(instance.min_repeat);
    budget.spend(Work{1000 + 30 * std::ssize(instance.items) + 300 * std::ssize(remainder.runs)});
    return std::move(remainder.runs);
}

std::vector<int> bins_by_rate(const Instance& instance, const Remainder& remainder) {
    std::vector<int> bins;
    for (std::size_t bin = 0; bin < instance.bins.size(); ++bin) {
        if (remainder.most_stock[bin] >= instance.min_repeat &&
            instance.bins[bin].capacity >= instance.items.back().size) {
            bins.push_back(static_cast<int>(bin));
        }
    }
    std::ranges::stable_sort(bins, {}, [&](int bin) {
        const auto capacity = static_cast<double>(instance.bins[bin].capacity);
        return std::pair{instance.bins[bin].price / capacity, -capacity};
    });
    return bins;
}

}  // namespace cutplan::solver

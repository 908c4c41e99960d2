#include "core/solver/prpgd/prpgd.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

#include "core/solver/base/solution.hpp"
#include "core/solver/prpgd/bounded_knapsack.hpp"
#include "core/solver/prpgd/kombi.hpp"

namespace cutplan::solver {
namespace paper {
namespace {

constexpr Count least_group_demand = 3;

/// The demands from `low` to `high`, both included.
struct Interval {
    Count low = 1;
    Count high = unlimited;

    [[nodiscard]] bool holds(Count demand) const { return low <= demand && demand <= high; }
};

/// The least fill that meets the aspiration level: 0.8 of the relaxation's share of waste.
Size aspired_fill(const Instance& instance, double lp_stock) {
    const auto capacity = static_cast<double>(instance.bins[0].capacity);
    double demanded = 0;
    for (const Item& item : instance.items) {
        demanded += static_cast<double>(item.size) * static_cast<double>(item.demand);
    }
    const double waste = lp_stock * capacity > demanded ? 1 - demanded / (lp_stock * capacity) : 0;
    constexpr double rounding_noise = 1e-9;
    return static_cast<Size>(std::ceil(capacity * (1 - 0.8 * waste - rounding_noise)));
}

class Construction {
public:
    Construction(const Instance& instance, double lp_stock, Budget& budget)
        : instance_{instance}, budget_{budget}, aspired_fill_{aspired_fill(instance, lp_stock)} {
        for (int item = 0; item < std::ssize(instance.items); ++item) {
            residual_.push_back(instance.items[item].demand);
            if (residual_.back() > 0) {
                open_.push_back(item);
            }
        }
    }

    Solution build(Method method) && {
        if (open_.empty()) {
            return {};
        }
        const Count largest = *std::max_element(residual_.begin(), residual_.end());
        const Count smallest = std::max(least_group_demand, least_residual_in({}));
        if (method != Method::prpgd1) {
            cut_group({largest / 2 + 1, largest});
        }
        if (method != Method::prpgd2) {
            cut_group({smallest, largest / 2});
        }
        cut_residual(largest);
        cut_greedily();
        merge_equal_runs(runs_);
        return std::move(runs_);
    }

private:
    /// Phase 1: patterns of the items whose residual demand lies in the interval, until one wastes too much.
    void cut_group(Interval interval) {
        while (!budget_.exhausted()) {
            const Count least = std::max(least_group_demand, least_residual_in(interval));
            Layout layout = knapsack(interval, least, effort_for_pattern());
            if (layout.empty() || fill_of(instance_, layout) < aspired_fill_) {
                return;
            }
            accept(most_repeatable_tie(interval, std::move(layout)));
            drop_finished();
        }
    }

    /// Phase 2 (Box 1): patterns at the highest repeat at which the pieces on offer could still fill the stock.
    void cut_residual(Count repeat) {
        while (!open_.empty() && !budget_.exhausted()) {
            repeat = highest_supplied_repeat(repeat);
            accept(knapsack({}, repeat, effort_for_pattern()));
            drop_finished();
        }
    }

    /// Finishes at once what a spent budget has left: the longest piece that fits, again and again.
    void cut_greedily() {
        std::map<Size, int, std::greater<>> by_size;
        for (const int item : open_) {
            by_size.emplace(instance_.items[item].size, item);
        }
        while (!by_size.empty()) {
            Layout layout;
            Size room = capacity();
            for (auto next = by_size.begin(); next != by_size.end();) {
                const Count count = std::min(residual_[next->second], room / next->first);
                layout.push_back({next->second, count});
                room -= count * next->first;
                next = by_size.lower_bound(std::min(room, next->first - 1));
            }
            accept(std::move(layout));
            for (const Entry& entry : runs_.back().layout) {
                if (residual_[entry.item] == 0) {
                    by_size.erase(instance_.items[entry.item].size);
                }
            }
        }
    }

    /// Supply only falls as demand is cut, so the answer is at most the one before, and mostly near it.
    Count highest_supplied_repeat(Count at_most) {
        Count low = at_most;
        Count too_high = at_most + 1;
        for (Count step = 1; low > 1 && !supplies(low); step *= 2) {
            too_high = low;
            low = std::max<Count>(1, low - step);
        }
        while (too_high - low > 1) {
            const Count middle = low + (too_high - low) / 2;
            (supplies(middle) ? low : too_high) = middle;
        }
        return low;
    }

    bool supplies(Count repeat) {
        WideSize supply = 0;
        return std::any_of(open_.begin(), open_.end(), [&](int item) {
            budget_.spend(1);
            if (residual_[item] < repeat) {
                return false;
            }
            supply += WideSize{instance_.items[item].size} * (residual_[item] / repeat);
            return supply >= aspired_fill_;
        });
    }

    [[nodiscard]] Count least_residual_in(Interval interval) const {
        Count least = unlimited;
        for (const int item : open_) {
            if (interval.holds(residual_[item])) {
                least = std::min(least, residual_[item]);
            }
        }
        return least;
    }

    /// The best layout of the interval's items that can run `repeat` times.
    Layout knapsack(Interval interval, Count repeat, Work effort) {
        std::vector<Offer> offers;
        for (const int item : open_) {
            if (residual_[item] >= repeat && interval.holds(residual_[item])) {
                offers.push_back({item, instance_.items[item].size, residual_[item] / repeat, residual_[item]});
            }
        }
        budget_.spend(Work{2 * std::ssize(open_)});
        return best_layout(std::move(offers), capacity(), effort, budget_);
    }

    /// An item takes about two patterns to finish, and half of the budget stays for the reduction.
    [[nodiscard]] Work effort_for_pattern() const {
        constexpr Work most_effort = 20'000'000;
        return std::min(most_effort, budget_.left() / (4 * std::ssize(open_) + 4));
    }

    /// Of the layouts that the knapsack values as much as this one, one that can run most often.
    Layout most_repeatable_tie(Interval interval, Layout layout) {
        const auto worth = [this](const Layout& of) {
            const Size longest = of.empty() ? 0 : instance_.items[of.front().item].size;
            return std::pair{2 * longest > capacity() ? longest : 0, fill_of(instance_, of)};
        };
        Count low = repeat_of(layout);
        Count too_high = interval.high + 1;
        const auto halvings = static_cast<Count>(std::bit_width(static_cast<std::uint64_t>(too_high - low)));
        const Work effort = effort_for_pattern() / halvings;
        while (too_high - low > 1 && !budget_.exhausted()) {
            const Count middle = low + (too_high - low) / 2;
            if (Layout rival = knapsack(interval, middle, effort); worth(rival) >= worth(layout)) {
                layout = std::move(rival);
                low = repeat_of(layout);
            } else {
                too_high = middle;
            }
        }
        return layout;
    }

    /// How often the layout can run before an item is cut beyond its demand.
    [[nodiscard]] Count repeat_of(const Layout& layout) const {
        Count repeat = unlimited;
        for (const Entry& entry : layout) {
            repeat = std::min(repeat, residual_[entry.item] / entry.count);
        }
        return repeat;
    }

    void accept(Layout layout) {
        const Count repeat = repeat_of(layout);
        for (const Entry& entry : layout) {
            residual_[entry.item] -= repeat * entry.count;
        }
        runs_.push_back({0, std::move(layout), repeat});
    }

    void drop_finished() {
        std::erase_if(open_, [this](int item) { return residual_[item] == 0; });
    }

    [[nodiscard]] Size capacity() const { return instance_.bins[0].capacity; }

    const Instance& instance_;
    Budget& budget_;
    Size aspired_fill_;
    std::vector<Count> residual_;
    /// The items with residual demand, by falling size.
    std::vector<int> open_;
    Solution runs_;
};

}  // namespace
}  // namespace paper

Solution prpgd_construction(const Instance& instance, Method method, double lp_stock, Budget& budget) {
    return paper::Construction{instance, lp_stock, budget}.build(method);
}

Solution prpgd(const Instance& instance, Method method, double lp_stock, Budget& budget) {
    return paper::combine_runs(instance, prpgd_construction(instance, method, lp_stock, budget), budget);
}

}  // namespace cutplan::solver

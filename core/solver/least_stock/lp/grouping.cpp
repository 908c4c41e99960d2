#include "core/solver/least_stock/lp/grouping.hpp"

#include <set>

#include "core/solver/base/solution.hpp"
#include "core/solver/base/tuning.hpp"
#include "core/solver/least_stock/greedy/greedy.hpp"
#include "core/solver/least_stock/lp/master.hpp"
#include "core/solver/least_stock/lp/simplex.hpp"

namespace cutplan::solver {
namespace {

struct Groups {
    /// Has an item for each group, and no `min_fill` or `min_repeat`.
    Instance instance{};
    /// The first real item of each group, and then the number of items.
    std::vector<std::size_t> starts{};
};

/// A group is short both in its range of sizes and in its number of items, and never spans half a stock.
Groups group_lengths(const Instance& instance, bool by_mean_size) {
    const std::vector<Item>& items = instance.items;
    const Size widest = (items.front().size - items.back().size) / static_cast<Count>(tuning.most_groups * 3 / 4);
    const Size half = largest_capacity(instance) / 2;
    Groups groups{{.bins = instance.bins, .limits = instance.limits}};
    for (Bin& bin : groups.instance.bins) {
        bin.min_fill = 0;
    }
    for (std::size_t first = 0, end = 0; first < items.size(); first = end) {
        WideSize material = 0;
        Count demand = 0;
        for (; end < items.size() && end - first <= 3 * items.size() / tuning.most_groups &&
               items[first].size - items[end].size <= widest && (items[first].size > half) == (items[end].size > half);
             ++end) {
            material += WideSize{items[end].size} * items[end].demand;
            demand += items[end].demand;
        }
        const Size size = by_mean_size && demand > 0 ? static_cast<Size>(material / demand) : items[end - 1].size;
        groups.instance.items.push_back({size, demand, demand});
        groups.starts.push_back(first);
    }
    groups.starts.push_back(items.size());
    return groups;
}

void solve_groups(const Instance& grouped, Master& master, Budget& budget) {
    const Remainder everything{grouped};
    master.add_patterns(finish_greedily(grouped, everything, {}, budget));
    master.solve(everything, {}, {.step = price_step(grouped)}, budget);
}

class GroupCutter {
public:
    GroupCutter(const Instance& instance, const Groups& groups)
        : instance_{instance}, groups_{groups}, remainder_{instance} {
        for (std::size_t item = 0; item < instance.items.size(); ++item) {
            if (remainder_.need[item] > 0) {
                needed_.insert(needed_.end(), static_cast<int>(item));
            }
        }
    }

    void cut(const Column& column, Budget& budget) {
        for (auto left = static_cast<Count>(column.value + 1e-6); left > 0 && !budget.exhausted();) {
            budget.spend(1000);
            Run run{column.bin, realise(column), std::min(left, remainder_.most_stock[column.bin])};
            for (const Entry& entry : run.layout) {
                run.repeat = std::min(run.repeat, remainder_.need[entry.item] / entry.count);
            }
            if (run.repeat == 0 || !can_cut(instance_, run.bin, run.layout)) {
                return;
            }
            left -= run.repeat;
            remainder_.take(run);
            for (const Entry& entry : run.layout) {
                if (remainder_.need[entry.item] == 0) {
                    needed_.erase(entry.item);
                }
            }
        }
    }

    Remainder finish() && { return std::move(remainder_); }

private:
    /// Adds up to `count` pieces of the first needed item from `first` on that fits; returns how many.
    Count add(Layout& layout, std::size_t first, Count count) const {
        const Size space = capacity_ - fill_of(instance_, layout);
        const auto fitting = std::ranges::lower_bound(instance_.items, space, std::greater<>{}, &Item::size);
        const auto from = std::max(static_cast<int>(first), static_cast<int>(fitting - instance_.items.begin()));
        for (auto item = needed_.lower_bound(from); item != needed_.end(); ++item) {
            const auto entry = std::ranges::lower_bound(layout, *item, {}, &Entry::item);
            const bool is_there = entry != layout.end() && entry->item == *item;
            const Count spare = remainder_.need[*item] - (is_there ? entry->count : 0);
            if (const Count added = std::min({count, spare, space / instance_.items[*item].size}); added > 0) {
                add_pieces(layout, *item, added);
                return added;
            }
        }
        return 0;
    }

    /// Picks anywhere in a group, so that the long and the short pieces of it even out.
    std::size_t item_in(int group) {
        const std::size_t first = groups_.starts[group];
        const std::size_t end = groups_.starts[group + 1];
        const std::size_t item = random_.between(first, end - 1);
        const auto next = needed_.lower_bound(static_cast<int>(item));
        return next != needed_.end() && static_cast<std::size_t>(*next) < end ? item : first;
    }

    Layout realise(const Column& column) {
        capacity_ = instance_.bins[column.bin].capacity;
        Layout layout;
        for (const Entry& entry : column.layout) {
            Count left = entry.count - (&entry == &column.layout.back() ? 1 : 0);
            for (Count added = 1; left > 0 && added > 0; left -= added) {
                added = add(layout, item_in(entry.item), left);
            }
        }
        add(layout, 0, 1);
        return layout;
    }

    const Instance& instance_;
    const Groups& groups_;
    Remainder remainder_;
    std::set<int> needed_{};
    Size capacity_ = 0;
    Random random_{1};
};

}  // namespace

Remainder cut_by_groups(const Instance& instance, Budget& budget) {
    const Groups groups = group_lengths(instance, true);
    Master master{groups.instance, Goal::price, std::make_unique<DenseSimplex>()};
    {
        Budget share = budget.part(0.7);
        solve_groups(groups.instance, master, share);
    }
    GroupCutter cutter{instance, groups};
    for (const Column& column : master.columns()) {
        cutter.cut(column, budget);
    }
    return std::move(cutter).finish();
}

Appraisal value_by_groups(const Instance& instance, Budget& budget) {
    const Groups groups = group_lengths(instance, false);
    Master master{groups.instance, Goal::price, std::make_unique<DenseSimplex>()};
    solve_groups(groups.instance, master, budget);
    Appraisal appraisal = master.best_appraisal();
    const std::vector<double> of_groups = std::exchange(appraisal.items, {});
    for (std::size_t group = 0; group < of_groups.size(); ++group) {
        appraisal.items.resize(groups.starts[group + 1], of_groups[group]);
    }
    return appraisal;
}

}  // namespace cutplan::solver

#include "core/solver/pattern/excerpt.hpp"

#include <numeric>

namespace cutplan::solver {
namespace {

std::vector<int> all_bins(const Instance& instance) {
    std::vector<int> bins(instance.bins.size());
    std::iota(bins.begin(), bins.end(), 0);
    return bins;
}

}  // namespace

Excerpt::Excerpt(const Instance& whole, Remainder kept, std::vector<int> items, std::vector<int> bins)
    : kept_{std::move(kept.runs)},
      items_{std::move(items)},
      bins_{std::move(bins)},
      instance_{.limits = whole.limits,
                .min_repeat = whole.min_repeat,
                .kerf = whole.kerf,
                .table_cells = whole.table_cells} {
    for (const int item : items_) {
        const Item& all = whole.items[item];
        const Count demand = std::max<Count>(kept.need[item], 0);
        instance_.items.push_back({all.size, demand, std::max(kept.allowed[item], demand), all.tolerance, all.slant});
    }
    for (const int bin : bins_) {
        instance_.bins.push_back(whole.bins[bin]);
        instance_.bins.back().available = kept.most_stock[bin];
    }
}

Excerpt::Excerpt(const Instance& whole, Remainder kept, std::vector<int> items)
    : Excerpt{whole, std::move(kept), std::move(items), all_bins(whole)} {}

Solution Excerpt::inward(Solution runs) const {
    for (Run& run : runs) {
        run.bin = static_cast<int>(std::ranges::lower_bound(bins_, run.bin) - bins_.begin());
        for (Entry& entry : run.layout) {
            entry.item = static_cast<int>(std::ranges::lower_bound(items_, entry.item) - items_.begin());
        }
    }
    return runs;
}

Solution Excerpt::outward(Solution runs) const {
    for (Run& run : runs) {
        run.bin = bins_[run.bin];
        for (Entry& entry : run.layout) {
            entry.item = items_[entry.item];
        }
    }
    return runs;
}

Solution Excerpt::joined_with(Solution runs) const {
    runs = outward(std::move(runs));
    runs.insert(runs.begin(), kept_.begin(), kept_.end());
    return runs;
}

std::vector<int> items_of(const Solution& runs) {
    std::vector<int> items;
    for (const Run& run : runs) {
        for (const Entry& entry : run.layout) {
            items.push_back(entry.item);
        }
    }
    std::ranges::sort(items);
    items.erase(std::unique(items.begin(), items.end()), items.end());
    return items;
}

}  // namespace cutplan::solver

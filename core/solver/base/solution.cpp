#include "core/solver/base/solution.hpp"

#include <algorithm>

namespace cutplan::solver {

Size fill_of(const Instance& instance, const Layout& layout) {
    Size fill = 0;
    for (const Entry& entry : layout) {
        fill += instance.items[entry.item].size * entry.count;
    }
    return fill;
}

void add_pieces(Layout& layout, int item, Count count) {
    const auto entry = std::ranges::lower_bound(layout, item, {}, &Entry::item);
    if (entry == layout.end() || entry->item != item) {
        layout.insert(entry, {item, count});
    } else if ((entry->count += count) == 0) {
        layout.erase(entry);
    }
}

bool values_rests(const Instance& instance) {
    return std::ranges::any_of(instance.bins, [](const Bin& bin) { return bin.whole_credit > 0; });
}

std::vector<Count> production(const Instance& instance, const Solution& solution) {
    std::vector<Count> made(instance.items.size());
    for (const Run& run : solution) {
        for (const Entry& entry : run.layout) {
            made[entry.item] += entry.count * run.repeat;
        }
    }
    return made;
}

Price stock_price(const Instance& instance, const Solution& solution) {
    Price price = 0;
    for (const Run& run : solution) {
        price += instance.bins[run.bin].price * static_cast<double>(run.repeat);
    }
    return price;
}

Count stock_count(const Solution& solution) {
    Count count = 0;
    for (const Run& run : solution) {
        count += run.repeat;
    }
    return count;
}

void merge_equal_runs(Solution& solution) {
    std::erase_if(solution, [](const Run& run) { return run.repeat == 0 || run.layout.empty(); });
    std::sort(solution.begin(), solution.end());
    Solution merged;
    merged.reserve(solution.size());
    for (Run& run : solution) {
        if (!merged.empty() && merged.back().bin == run.bin && merged.back().layout == run.layout) {
            merged.back().repeat += run.repeat;
        } else {
            merged.push_back(std::move(run));
        }
    }
    solution = std::move(merged);
}

Instance covered_by(Instance instance, const Solution& solution) {
    const std::vector<Count> made = production(instance, solution);
    for (std::size_t item = 0; item < made.size(); ++item) {
        instance.items[item].demand = std::min(instance.items[item].demand, made[item]);
        instance.items[item].tolerance = 0;
    }
    return instance;
}

Score score_of(const Instance& instance, const Solution& solution) {
    Score score;
    score.patterns = std::ssize(solution);
    score.price = stock_price(instance, solution) + instance.setup_price * static_cast<double>(score.patterns);
    const std::vector<Count> made = production(instance, solution);
    for (std::size_t index = 0; index < made.size(); ++index) {
        const Item& item = instance.items[index];
        const double length = piece_length(instance, index);
        const auto beyond = static_cast<double>(made[index] - item.demand);
        (beyond < 0 ? score.missing : score.surplus) += length * std::abs(beyond);
        score.below_least += length * std::max(0.0, -beyond - static_cast<double>(item.tolerance));
    }
    for (const Run& run : solution) {
        const Bin& bin = instance.bins[run.bin];
        const Size fill = fill_of(instance, run.layout);
        score.price -= bin.credit_at(fill) * static_cast<double>(run.repeat);
        if (bin.remnant_fill >= 0 && fill > bin.remnant_fill) {
            score.scrap += static_cast<double>(bin.capacity - fill) * static_cast<double>(run.repeat);
        }
    }
    return score;
}

}  // namespace cutplan::solver

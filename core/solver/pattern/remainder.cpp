#include "core/solver/pattern/remainder.hpp"

namespace cutplan::solver {

Remainder::Remainder(const Instance& instance, Surplus surplus)
    : fewest_stock(instance.bins.size()), fills_with_surplus{has_min_fill(instance)} {
    const bool surplus_is_useless = surplus == Surplus::to_save_stock && pieces_can_be_dropped(instance);
    for (const Item& item : instance.items) {
        need.push_back(item.demand);
        allowed.push_back(surplus_is_useless ? item.demand : item.most);
    }
    for (const Bin& bin : instance.bins) {
        most_stock.push_back(bin.available);
    }
}

void Remainder::take(Run run) {
    count(run, run.repeat);
    runs.push_back(std::move(run));
}

void Remainder::take_back() {
    count(runs.back(), -runs.back().repeat);
    runs.pop_back();
}

Count Remainder::most_repeats(int bin, const Layout& layout, Count min_repeat) const {
    Count most = most_stock[bin];
    Count useful = min_repeat;
    for (const Entry& entry : layout) {
        most = std::min(most, allowed[entry.item] / entry.count);
        useful = std::max(useful, divide_up(need[entry.item], entry.count));
    }
    return std::min(most, useful);
}

std::vector<int> Remainder::needed_items() const {
    std::vector<int> items;
    for (int item = 0; item < std::ssize(need); ++item) {
        if (need[item] > 0) {
            items.push_back(item);
        }
    }
    return items;
}

void Remainder::count(const Run& run, Count repeat) {
    for (const Entry& entry : run.layout) {
        need[entry.item] -= entry.count * repeat;
        allowed[entry.item] -= entry.count * repeat;
    }
    fewest_stock[run.bin] -= repeat;
    most_stock[run.bin] -= repeat;
}

}  // namespace cutplan::solver

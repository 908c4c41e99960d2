#include "core/solver/stock/remainder.hpp"

#include <cmath>
#include <utility>

#include "core/solver/base/solution.hpp"

namespace cutplan::solver {
namespace {

/// Takes what it can of `excess` off one entry of a run. Where only some repeats lose a piece, they become a new run.
void drop_from_entry(Solution& solution, std::size_t run, std::size_t place, Count& excess) {
    Entry& entry = solution[run].layout[place];
    const Count from_each = std::min(entry.count, excess / solution[run].repeat);
    entry.count -= from_each;
    excess -= from_each * solution[run].repeat;
    if (entry.count > 0 && excess > 0) {
        Run shorter = solution[run];
        --shorter.layout[place].count;
        shorter.repeat = std::exchange(excess, 0);
        solution[run].repeat -= shorter.repeat;
        solution.push_back(std::move(shorter));
    }
}

}  // namespace

bool has_min_fill(const Instance& instance) {
    const Size shortest = instance.items.empty() ? 0 : instance.items.back().size;
    return std::ranges::any_of(instance.bins, [&](const Bin& bin) { return bin.min_fill > shortest; });
}

Size largest_capacity(const Instance& instance) {
    Size largest = 1;
    for (const Bin& bin : instance.bins) {
        largest = std::max(largest, bin.capacity);
    }
    return largest;
}

bool pieces_can_be_dropped(const Instance& instance) {
    return instance.min_repeat == 1 && !has_min_fill(instance);
}

void drop_surplus(const Instance& instance, Solution& solution) {
    std::vector<Count> excess = production(instance, solution);
    for (std::size_t item = 0; item < excess.size(); ++item) {
        excess[item] -= instance.items[item].demand;
    }
    // Short runs first: they lose a piece from every repeat, which makes no new pattern.
    std::ranges::stable_sort(solution, {}, &Run::repeat);
    for (std::size_t run = 0; run < solution.size(); ++run) {
        for (std::size_t place = 0; place < solution[run].layout.size(); ++place) {
            Count& too_many = excess[solution[run].layout[place].item];
            if (too_many > 0) {
                drop_from_entry(solution, run, place, too_many);
            }
        }
        std::erase_if(solution[run].layout, [](const Entry& entry) { return entry.count == 0; });
    }
    merge_equal_runs(solution);
}

Remainder::Remainder(const Instance& instance)
    : fewest_stock(instance.bins.size()), fills_with_surplus{has_min_fill(instance)} {
    const bool surplus_is_useless = pieces_can_be_dropped(instance);
    for (const Item& item : instance.items) {
        need.push_back(item.demand);
        room.push_back(surplus_is_useless ? item.demand : item.most);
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
    Count allowed = most_stock[bin];
    Count useful = min_repeat;
    for (const Entry& entry : layout) {
        allowed = std::min(allowed, room[entry.item] / entry.count);
        useful = std::max(useful, divide_up(need[entry.item], entry.count));
    }
    return std::min(allowed, useful);
}

void Remainder::count(const Run& run, Count repeat) {
    for (const Entry& entry : run.layout) {
        need[entry.item] -= entry.count * repeat;
        room[entry.item] -= entry.count * repeat;
    }
    fewest_stock[run.bin] -= repeat;
    most_stock[run.bin] -= repeat;
}

Incumbent::Incumbent(const Instance& instance) : instance_{instance}, missing_{score_of(instance, {}).missing} {}

void Incumbent::offer(Solution solution) {
    merge_equal_runs(solution);
    if (!is_valid(instance_, solution) && pieces_can_be_dropped(instance_)) {
        drop_surplus(instance_, solution);
    }
    const double missing = score_of(instance_, solution).missing;
    const Price price = stock_price(instance_, solution);
    // Equal lengths that are added up from different pieces can differ in the last digits.
    const bool misses_the_same = std::abs(missing - missing_) <= 1e-14 * missing_;
    const bool better =
        misses_the_same ? std::pair{price, solution.size()} < std::pair{price_, solution_.size()} : missing < missing_;
    if (better && is_valid(instance_, solution)) {
        solution_ = std::move(solution);
        missing_ = missing;
        price_ = price;
    }
}

}  // namespace cutplan::solver

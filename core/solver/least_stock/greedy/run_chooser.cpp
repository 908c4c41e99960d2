#include "core/solver/least_stock/greedy/run_chooser.hpp"

#include "core/solver/base/logarithms.hpp"
#include "core/solver/base/solution.hpp"

namespace cutplan::solver {
namespace {

constexpr Count steps_for_a_repeat = 3000;

}  // namespace

RunChooser::RunChooser(const Instance& instance, const Remainder& remainder, const std::vector<int>& items,
                       double spare, const Taste& taste)
    : instance_{instance},
      need_{remainder.need},
      items_{items},
      endings_{instance, items},
      most_waste_{spare * std::min(1.0, taste.waste / static_cast<double>(items.size()))},
      weights_(instance.items.size()),
      charges_(instance.items.size()),
      counts_(instance.items.size()) {
    double material = 0;
    double pieces = 0;
    for (const int item : items) {
        material += static_cast<double>(need_[item]) * static_cast<double>(instance.items[item].size);
        pieces += static_cast<double>(need_[item]);
    }
    for (const int item : items) {
        weights_[item] = static_cast<double>(instance.items[item].size) * pieces / material;
        charges_[item] = taste.thrift * (1 - weights_[item]) * static_cast<double>(items.size()) / pieces;
    }
    const auto largest = static_cast<double>(*std::ranges::max_element(need_));
    levelling_ = taste.levelling / (largest * largest);
}

Run RunChooser::choose(Budget& budget) {
    budget.spend(Work{10 * std::ssize(items_) * std::ssize(items_)});
    for (const Count repeat : finishing_repeats()) {
        if (repeat > 0 && !budget.exhausted()) {
            try_repeat(repeat, budget);
        }
    }
    if (best_.repeat > 0) {
        // A pattern that is chosen for less than it can run would only be chosen again.
        const auto space = static_cast<double>(instance_.bins.front().capacity - fill_of(instance_, best_.layout));
        auto repeat = static_cast<Count>(space > 0 ? most_waste_ / space : static_cast<double>(unlimited));
        for (const Entry& entry : best_.layout) {
            repeat = std::min(repeat, need_[entry.item] / entry.count);
        }
        best_.repeat = std::max(best_.repeat, repeat);
    }
    return best_;
}

/// Falling; the fewer the items, the more pieces of one a pattern may hold.
std::vector<Count> RunChooser::finishing_repeats() const {
    std::vector<Count> repeats;
    for (const int item : items_) {
        for (Count count = 1; count <= 2 + 100 / std::ssize(items_); ++count) {
            repeats.push_back(need_[item] / count);
        }
    }
    std::ranges::sort(repeats, std::greater<>{});
    repeats.erase(std::unique(repeats.begin(), repeats.end()), repeats.end());
    return repeats;
}

double RunChooser::gain_of(int item, Count count) const {
    const Count left = need_[item] - count * repeat_;
    const auto cut = static_cast<double>(count * repeat_);
    const double digits = digits_of(need_[item] + 1) - digits_of(left + 1) + (left == 0 ? 1 : 0);
    const double levelled = levelling_ * cut * static_cast<double>(need_[item] + left);
    return weights_[item] * (digits + levelled) - charges_[item] * cut;
}

void RunChooser::try_repeat(Count repeat, Budget& budget) {
    const Room room = Room::of(instance_, 0);
    repeat_ = repeat;
    most_space_ =
        static_cast<Size>(std::min(most_waste_ / static_cast<double>(repeat), static_cast<double>(room.most_rest)));
    options_.clear();
    for (const int item : items_) {
        const Size size = instance_.items[item].size;
        const Count most = need_[item] < repeat ? 0 : std::min(need_[item] / repeat, room.space / size);
        for (Count count = most; count > 0 && count > most - 2; --count) {
            const double gain = gain_of(item, count);
            options_.push_back({item, count, size * count, gain, gain / static_cast<double>(size * count)});
        }
    }
    std::ranges::stable_sort(options_, std::greater<>{}, &Option::density);
    steps_left_ = steps_for_a_repeat;
    extend(0, room.space, 0);
    budget.spend(Work{40 * std::ssize(options_) + 6 * (steps_for_a_repeat - steps_left_)});
}

void RunChooser::extend(std::size_t first, Size space, double gain) {
    for (const Endings::Ending& ending : endings_.around(space - most_space_, space)) {
        --steps_left_;
        if (ending.size <= space && ending.size >= space - most_space_) {
            end_with({ending.first, ending.second}, gain);
        }
    }
    for (std::size_t place = first; place < options_.size() && --steps_left_ > 0; ++place) {
        const Option& option = options_[place];
        if (gain + option.density * static_cast<double>(space) <= best_gain_) {
            return;
        }
        if (option.size <= space && counts_[option.item] == 0) {
            counts_[option.item] = option.count;
            extend(place + 1, space - option.size, gain + option.gain);
            counts_[option.item] = 0;
        }
    }
}

void RunChooser::end_with(std::initializer_list<int> items, double gain) {
    bool is_needed = true;
    for (const int item : items) {
        if (item != Endings::no_item) {
            const Count count = ++counts_[item];
            is_needed = is_needed && count * repeat_ <= need_[item];
            gain += is_needed ? gain_of(item, count) - gain_of(item, count - 1) : 0;
        }
    }
    if (is_needed && gain > best_gain_) {
        keep(gain);
    }
    for (const int item : items) {
        if (item != Endings::no_item) {
            --counts_[item];
        }
    }
}

void RunChooser::keep(double gain) {
    Layout layout;
    for (const int item : items_) {
        if (counts_[item] > 0) {
            layout.push_back({item, counts_[item]});
        }
    }
    steps_left_ -= 10;
    if (can_cut(instance_, 0, layout)) {
        best_ = {0, std::move(layout), repeat_};
        best_gain_ = gain;
    }
}

}  // namespace cutplan::solver

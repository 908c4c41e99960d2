#include "core/solver/stock/filler.hpp"

#include "core/solver/base/solution.hpp"

namespace cutplan::solver {

Filler::Filler(const Instance& instance, const Remainder& remainder)
    : instance_{instance},
      remainder_{remainder},
      next_(instance.items.size() + 1),
      size_from_(instance.items.size() + 1) {
    for (const Item& item : instance.items) {
        sizes_.push_back(item.size);
    }
}

void Filler::set_repeat(Count repeat) {
    repeat_ = repeat;
    const Size capacity = largest_capacity(instance_);
    next_.back() = sizes_.size();
    for (std::size_t item = sizes_.size(); item-- > 0;) {
        const Count most = most_of(item);
        next_[item] = most > 0 ? item : next_[item + 1];
        const Size size = Wide{most} * sizes_[item] > capacity ? capacity : most * sizes_[item];
        size_from_[item] = std::min(size_from_[item + 1] + size, capacity);
    }
}

Count Filler::most_of(std::size_t item) const {
    const Count need = remainder_.need[item];
    if (repeat_ == 1 || need <= 0) {
        return std::max<Count>(need, 0);
    }
    if (repeat_ == instance_.min_repeat) {
        return need >= repeat_ ? need / repeat_ : std::min<Count>(remainder_.room[item] / repeat_, 1);
    }
    const Count most = need / repeat_;
    return most > 0 && remainder_.strands(item, most * repeat_, instance_.min_repeat) ? most - 1 : most;
}

std::size_t Filler::first_fitting(std::size_t first, Size space) const {
    const auto from = sizes_.begin() + static_cast<std::ptrdiff_t>(first);
    return std::lower_bound(from, sizes_.end(), space, std::greater<>{}) - sizes_.begin();
}

std::size_t Filler::next_usable(std::size_t item) {
    while (item < sizes_.size()) {
        if (next_[item] != item) {
            item = next_[item] = next_[next_[item]];
        } else if (remainder_.need[item] >= 2 * repeat_ || most_of(item) > 0) {
            break;
        } else {
            give_up(item);
        }
    }
    return item;
}

Layout Filler::fill(const Bin& bin, const Effort& effort, Budget& budget) {
    effort_ = effort;
    effort_.good_space = std::min({effort.good_space, bin.capacity - bin.min_fill, bin.capacity - 1});
    steps_ = 0;
    best_.clear();
    best_space_ = bin.capacity;
    extend(0, bin.capacity, instance_.max_pieces);
    budget.spend(100 + 30 * (steps_ + std::ssize(best_)));
    return best_;
}

bool Filler::can_improve(std::size_t first, Size space, Count pieces_left) const {
    const Size gain = space - best_space_;
    return first < sizes_.size() && size_from_[first] > gain && Wide{pieces_left} * sizes_[first] > gain;
}

void Filler::extend(std::size_t first, Size space, Count pieces_left) {
    const bool is_full = pieces_left == 0 || std::ssize(path_) == instance_.max_distinct || space < sizes_.back();
    std::size_t item = is_full ? sizes_.size() : next_usable(first_fitting(first, space));
    if (item == sizes_.size() && space < best_space_) {
        best_ = path_;
        best_space_ = space;
    }
    for (; can_improve(item, space, pieces_left); item = next_usable(item + 1)) {
        const Count most = std::min({most_of(item), pieces_left, space / sizes_[item]});
        for (Count count = most; count > 0; --count) {
            const Size left = space - count * sizes_[item];
            if (count < most && !can_improve(item + 1, left, pieces_left - count)) {
                break;
            }
            path_.push_back({static_cast<int>(item), count});
            extend(item + 1, left, pieces_left - count);
            path_.pop_back();
            ++steps_;
            if (is_done()) {
                return;
            }
        }
        if (effort_.with_longest && path_.empty()) {
            return;
        }
    }
}

void Filler::top_up(const Bin& bin, Layout& layout) const {
    constexpr int most_tries = 32;
    Size fill = fill_of(instance_, layout);
    Count pieces_left = instance_.max_pieces;
    for (const Entry& entry : layout) {
        pieces_left -= entry.count;
    }
    std::size_t item = first_fitting(0, bin.capacity - fill);
    for (int tries = 0; tries < most_tries && item < sizes_.size() && fill < bin.min_fill; ++tries) {
        const auto entry = std::ranges::lower_bound(layout, static_cast<int>(item), {}, &Entry::item);
        const bool is_there = entry != layout.end() && entry->item == static_cast<int>(item);
        const Count count =
            std::min({remainder_.room[item] / repeat_ - (is_there ? entry->count : 0), pieces_left,
                      (bin.capacity - fill) / sizes_[item], divide_up(bin.min_fill - fill, sizes_[item])});
        if (count > 0 && (is_there || std::ssize(layout) < instance_.max_distinct)) {
            (is_there ? entry : layout.insert(entry, {static_cast<int>(item), 0}))->count += count;
            fill += count * sizes_[item];
            pieces_left -= count;
        }
        item = first_fitting(item + 1, bin.capacity - fill);
    }
}

}  // namespace cutplan::solver

#include "core/solver/least_stock/greedy/first_fit.hpp"

#include "core/solver/base/solution.hpp"

namespace cutplan::solver {

FirstFit::FirstFit(const Instance& instance, const Remainder& remainder)
    : instance_{instance},
      remainder_{remainder},
      next_(instance.items.size() + 1),
      size_from_(instance.items.size() + 1) {
    for (const Item& item : instance.items) {
        sizes_.push_back(item.size);
    }
}

void FirstFit::set_repeat(Count repeat) {
    repeat_ = repeat;
    const Size capacity = largest_capacity(instance_);
    next_.back() = sizes_.size();
    for (std::size_t item = sizes_.size(); item-- > 0;) {
        const Count most = most_of(item);
        next_[item] = most > 0 ? item : next_[item + 1];
        const Size size = WideSize{sizes_[item]} * most > capacity ? capacity : most * sizes_[item];
        size_from_[item] = std::min(size_from_[item + 1] + size, capacity);
    }
}

Count FirstFit::most_of(std::size_t item) const {
    const Count need = remainder_.need[item];
    if (repeat_ == 1 || need <= 0) {
        return std::max<Count>(need, 0);
    }
    if (repeat_ == instance_.min_repeat) {
        return need >= repeat_ ? need / repeat_ : std::min<Count>(remainder_.allowed[item] / repeat_, 1);
    }
    const Count most = need / repeat_;
    return most > 0 && remainder_.strands(item, most * repeat_, instance_.min_repeat) ? most - 1 : most;
}

std::size_t FirstFit::first_fitting(std::size_t first, Size space) const {
    const auto from = sizes_.begin() + static_cast<std::ptrdiff_t>(first);
    return std::lower_bound(from, sizes_.end(), space, std::greater<>{}) - sizes_.begin();
}

std::size_t FirstFit::next_usable(std::size_t item) {
    while (item < sizes_.size()) {
        if (next_[item] != item) {
            item = next_[item] = next_[next_[item]];
        } else if (remainder_.need[item] >= 2 * repeat_ || most_of(item) > 0) {
            break;
        } else {
            give_up(item);
        }
    }
    return std::min(item, sizes_.size());
}

Layout FirstFit::fill(const Room& room, const Effort& effort, Budget& budget) {
    effort_ = effort;
    effort_.good_space = std::min({effort.good_space, room.most_rest, most_slanted_rest(instance_), room.space - 1});
    steps_ = 0;
    nesting_work_ = 0;
    best_.clear();
    best_space_ = room.space;
    extend(0, room);
    budget.spend(nesting_work_ + Work{100 + 30 * (steps_ + std::ssize(best_))});
    return best_;
}

bool FirstFit::can_improve(std::size_t first, const Room& room) const {
    const Size gain = room.space - best_space_;
    return first < sizes_.size() && size_from_[first] > gain && WideSize{sizes_[first]} * room.pieces > gain;
}

void FirstFit::extend(std::size_t first, const Room& room) {
    const bool is_full = !room.takes_another_length() || room.space < sizes_.back();
    std::size_t item = is_full ? sizes_.size() : next_usable(first_fitting(first, room.space));
    for (std::size_t misses = 0; can_improve(item, room); item = next_usable(item + stride_after(misses))) {
        const bool fits = try_counts(item, room);
        if (fits && (is_done() || (effort_.with_longest && path_.empty()))) {
            return;
        }
        misses += fits || path_.empty() ? 0 : 1;
    }
    if (room.space < best_space_) {
        best_ = path_;
        best_space_ = room.space;
    }
}

/// False if not one piece of the item nests with the pattern so far.
bool FirstFit::try_counts(std::size_t item, const Room& room) {
    bool fits = false;
    for (Count count = room.fitting(instance_.items[item], most_of(item)); count > 0 && !(fits && is_done()); --count) {
        const Room left = room.with(instance_.items[item], count);
        if (fits && !can_improve(item + 1, left)) {
            break;
        }
        path_.push_back({static_cast<int>(item), count});
        if (left.nests(path_, instance_.items, nesting_work_, Nester::Rest::any) == Fit::yes) {
            fits = true;
            extend(item + 1, left);
            ++steps_;
        }
        path_.pop_back();
    }
    return fits;
}

/// The more items in a row did not nest, the more are skipped; sooner where there is little time.
std::size_t FirstFit::stride_after(std::size_t misses) const {
    const auto patience = static_cast<std::size_t>(std::clamp<Count>(effort_.steps / 16, 2, 32));
    return std::size_t{1} << std::min<std::size_t>(misses / patience, 20);
}

void FirstFit::top_up(int bin, Layout& layout) const {
    constexpr int most_tries = 32;
    Room room = room_after(instance_, Room::of(instance_, bin), layout);
    std::size_t item = first_fitting(0, room.space);
    for (int tries = 0; tries < most_tries && item < sizes_.size() && room.lacking() > 0; ++tries) {
        const Item& piece = instance_.items[item];
        const auto entry = std::ranges::lower_bound(layout, static_cast<int>(item), {}, &Entry::item);
        const bool is_there = entry != layout.end() && entry->item == static_cast<int>(item);
        const Count wanted = std::min(remainder_.allowed[item] / repeat_ - (is_there ? entry->count : 0),
                                      divide_up(room.lacking(), piece.size));
        if (const Count count = is_there ? room.fitting(piece, wanted) : room.most_of(piece, wanted); count > 0) {
            add_pieces(layout, static_cast<int>(item), count);
            room = is_there ? room.with_more(piece, count) : room.with(piece, count);
        }
        item = first_fitting(item + 1, room.space);
    }
}

}  // namespace cutplan::solver

#include "core/solver/pattern/rules.hpp"

#include "core/solver/base/solution.hpp"

namespace cutplan::solver {

Room room_after(const Instance& instance, Room room, const Layout& layout) {
    for (const Entry& entry : layout) {
        room = room.with(instance.items[entry.item], entry.count);
    }
    return room;
}

bool can_cut(const Instance& instance, int bin, const Layout& layout) {
    Work work = 0;
    return !layout.empty() &&
           room_after(instance, Room::of(instance, bin), layout).may_be_cut(layout, instance.items, work);
}

bool is_valid(const Instance& instance, const Solution& solution) {
    std::vector<Count> used(instance.bins.size());
    for (const Run& run : solution) {
        used[run.bin] += run.repeat;
        if (run.repeat < instance.min_repeat || used[run.bin] > instance.bins[run.bin].available ||
            !can_cut(instance, run.bin, run.layout)) {
            return false;
        }
    }
    const std::vector<Count> made = production(instance, solution);
    return std::equal(made.begin(), made.end(), instance.items.begin(),
                      [](Count pieces, const Item& item) { return pieces <= item.most; });
}

Room widest_room(const Instance& instance) {
    Room widest{.space = 1};
    for (std::size_t bin = 0; bin < instance.bins.size(); ++bin) {
        const Room room = Room::of(instance, bin);
        widest = {std::max(widest.space, room.space), std::max(widest.most_rest, room.most_rest), room.pieces,
                  room.lengths};
    }
    return widest;
}

bool has_min_fill(const Instance& instance) {
    const Size shortest = instance.items.empty() ? 0 : instance.items.back().size;
    return !is_endless(most_slanted_rest(instance)) ||
           std::ranges::any_of(instance.bins, [&](const Bin& bin) { return bin.min_fill > shortest; });
}

bool pieces_can_be_dropped(const Instance& instance) {
    return instance.min_repeat == 1 && !has_min_fill(instance);
}

Count fewest_runs(const Instance& instance) {
    const Room room = widest_room(instance);
    Size one_of_each = 0;
    Count items = 0;
    Count long_items = 0;
    for (const Item& item : instance.items) {
        if (item.demand > 0) {
            one_of_each += item.size;
            ++items;
            long_items += 2 * item.size > room.space ? 1 : 0;
        }
    }
    return std::max(
        {divide_up(one_of_each, room.space), long_items, divide_up(items, std::min(room.lengths, room.pieces))});
}

}  // namespace cutplan::solver

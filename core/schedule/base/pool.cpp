#include "core/schedule/base/pool.hpp"

#include <algorithm>
#include <tuple>

namespace cutplan::schedule {

void Pool::reset(const Instance& instance, std::span<const Want> wants) {
    const auto kind = [&](const Want& want) {
        const LineFacts& line = instance.lines[want.line];
        const OrderFacts& order = instance.orders[line.order];
        return std::tuple{line.item, -order.level, line.reach, order.not_before};
    };
    const auto turn = [&](const Want& want) {
        return std::tuple{kind(want), want.deadline, instance.order_of(want.line).rank, want.line};
    };
    wants_.assign(wants.begin(), wants.end());
    std::sort(wants_.begin(), wants_.end(), [&](const Want& a, const Want& b) {
        const int first = instance.lines[a.line].item;
        const int second = instance.lines[b.line].item;
        return first != second ? first < second : turn(a) < turn(b);
    });
    lots_.clear();
    for (std::size_t place = 0; place < wants_.size(); ++place) {
        if (place == 0 || kind(wants_[place]) != kind(wants_[place - 1])) {
            const auto [item, minus_level, reach, not_before] = kind(wants_[place]);
            lots_.push_back({item, instance.items[item].length, -minus_level, reach, not_before, 0, place});
        }
        lots_.back().quantity += wants_[place].quantity;
        lots_.back().end = place + 1;
    }
}

Count Pool::wanted_by(const Lot& lot, Time time) const {
    Count quantity = 0;
    for (std::size_t place = lot.first; place < lot.end && wants_[place].deadline <= time; ++place) {
        quantity += wants_[place].quantity;
    }
    return quantity;
}

void Pool::take(int lot, Count quantity, std::vector<Portion>& portions) {
    Lot& from = lots_[lot];
    from.quantity -= quantity;
    while (quantity > 0) {
        Want& want = wants_[from.first];
        const Count taken = std::min(quantity, want.quantity);
        portions.push_back({want.line, taken});
        quantity -= taken;
        want.quantity -= taken;
        from.first += want.quantity == 0 ? 1 : 0;
    }
}

}  // namespace cutplan::schedule

#pragma once

#include <set>

#include "core/solver/base/random.hpp"
#include "core/solver/base/solution.hpp"
#include "core/solver/pattern/rules.hpp"
#include "tests/unit/stock/reference/brute_force.hpp"

namespace cutplan::solver {

inline constexpr Work ample_work = 300'000'000;

struct InstanceShape {
    int lengths = 0;
    Count most_demand = 0;
    Size capacity = 0;
    /// The shortest piece is the capacity over this.
    Count most_in_stock = 0;
};

/// Has each limit of the machine by chance, and may have too little stock.
inline Instance random_instance(const InstanceShape& shape, Random& random) {
    Instance instance;
    std::set<Size, std::greater<>> sizes;
    for (int length = random.between(1 + shape.lengths / 2, shape.lengths); length > 0; --length) {
        sizes.insert(random.between(shape.capacity / shape.most_in_stock, shape.capacity * 2 / 3));
    }
    const int surplus = random.below(4);
    for (const Size size : sizes) {
        const Count demand = random.between<Count>(1, shape.most_demand);
        instance.items.push_back({size, demand, surplus == 0 ? unlimited : demand + (surplus == 1 ? 2 : 0)});
    }
    const Size max_waste = random.chance(0.3) ? random.between<Size>(0, shape.capacity / 3) : 2 * shape.capacity;
    for (int bin = random.between(1, 3); bin > 0; --bin) {
        const Size capacity =
            instance.bins.empty() ? shape.capacity : random.between(shape.capacity / 3, shape.capacity);
        const Count available = random.between<Count>(1, 1 + shape.most_demand * shape.lengths / 4);
        const Count price = 20 * capacity / shape.capacity + random.between(-6, 6);
        instance.bins.push_back({.capacity = capacity,
                                 .min_fill = std::max<Size>(capacity - max_waste, 0),
                                 .available = random.chance(0.4) ? available : unlimited,
                                 .price = static_cast<Price>(price)});
    }
    instance.limits.max_pieces = random.chance(0.3) ? random.between<Count>(1, 4) : unlimited;
    instance.limits.max_distinct = random.chance(0.3) ? random.between<Count>(1, 3) : unlimited;
    instance.min_repeat = random.chance(0.3) ? random.between<Count>(2, 3) : 1;
    instance.kerf = random.chance(0.5) ? 0.25 : 0;
    return instance;
}

inline Layout layout_of(const std::vector<Count>& pieces) {
    Layout layout;
    for (std::size_t item = 0; item < pieces.size(); ++item) {
        if (pieces[item] > 0) {
            layout.push_back({static_cast<int>(item), pieces[item]});
        }
    }
    return layout;
}

/// Refers to the instance, whose first bin must be the longest.
inline brute_force::Case case_of(const Instance& instance) {
    brute_force::Case tiny{.min_repeat = instance.min_repeat, .setup_cost = instance.setup_price};
    for (const Item& item : instance.items) {
        tiny.lengths.push_back({static_cast<double>(item.size) - instance.kerf, item.demand, item.most,
                                std::min(item.most, instance.bins.front().capacity / item.size)});
    }
    for (const Bin& bin : instance.bins) {
        tiny.stock.push_back({bin.price, bin.available});
    }
    tiny.can_cut = [&instance](std::size_t bin, const std::vector<Count>& pieces) {
        return can_cut(instance, static_cast<int>(bin), layout_of(pieces));
    };
    return tiny;
}

/// No surplus, and one unlimited bin at a price of 1.
inline Instance plain_instance(Size capacity, const std::vector<std::pair<Size, Count>>& wanted) {
    Instance instance{.bins = {{.capacity = capacity, .price = 1}}};
    for (const auto& [size, demand] : wanted) {
        instance.items.push_back({size, demand, demand});
    }
    return instance;
}

}  // namespace cutplan::solver

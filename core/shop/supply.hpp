#pragma once

#include <map>
#include <vector>

#include "core/shop/records.hpp"
#include "core/shop/settings.hpp"

namespace cutplan {

/// What there is to cut one material from.
struct Supply {
    /// Standard stock and free counted stock, with remnants priced so that they go first.
    std::vector<Stock> free{};
    /// The longest stock, also if it has run out; 0 if there is none but remnants.
    Length longest_known{};
    /// Of all its stock, also of what has run out. Each of `free` has it.
    Profile profile{};
};

Supply supply_of(const ShopSettings& settings, const std::map<StockKey, StockRecord>& counted,
                 const std::string& material);

/// 0 if there is none.
Length longest_of(const std::vector<Stock>& stock);

inline bool may_cut(const MachineSettings& machine, const Order& order) {
    return order.machine.empty() || order.machine == machine.id;
}

/// Why pieces that no free stock or no machine is left for cannot be cut. A lack of stock always reads the same, so
/// that an order's status does not change with the way in which it was found.
Block obstacle_of(const ShopSettings& settings, const Supply& supply, const Order& order, const OrderLine& line);

}  // namespace cutplan

#pragma once

#include <vector>

#include "core/shop/drafting.hpp"

namespace cutplan {

/// The task's standard stock and free counted stock, with remnants priced so that they go first.
std::vector<Stock> free_stock_of(const DraftTask& task);

/// The longest stock that is left; 0 if none is.
Length longest_left(const std::vector<Stock>& stock);

/// The length of all that is left; absent if some of it never runs out.
std::optional<Wide> length_left(const std::vector<Stock>& stock);

bool may_cut(const MachineSettings& machine, const Order& order);

/// The longest stock of the task's material, also if it has run out; 0 if there is none but remnants.
Length longest_known(const DraftTask& task);

/// Why pieces that no free stock is left for cannot be cut. A lack of stock always reads the same, so that an order's
/// status does not change with the way in which it was found.
Block obstacle_of(const DraftTask& task, const Order& order, Length length, Length longest_stock);

}  // namespace cutplan

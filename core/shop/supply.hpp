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

/// Why no machine can cut a line from any of the task's free stock.
Block obstacle_of(const DraftTask& task, const Order& order, Length length);

/// For a line whose stock is all taken by the present drafts.
Block stock_is_taken(Length length, Unit unit);

}  // namespace cutplan

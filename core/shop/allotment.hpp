#pragma once

#include <functional>
#include <vector>

#include "core/shop/drafting.hpp"

namespace cutplan {

/// The open pieces of one line.
struct Want {
    const OrderRecord* order = nullptr;
    std::size_t line = 0;
    Count quantity = 0;
    /// With surplus.
    Count most = 0;
    /// Places in the task's machines, rising: it goes to the first, and what that leaves to the next.
    std::vector<std::size_t> machines{};

    [[nodiscard]] const OrderLine& wanted() const { return order->order->lines[line]; }
};

struct MachinePlan {
    std::size_t machine = 0;
    Plan plan{};
};

/// Plans for some wants, which share neither demand nor counted stock.
struct Allotment {
    std::vector<MachinePlan> plans{};
    std::vector<Stock> stock_left{};
    /// For each want: the pieces in the plans, surplus included, and why that is too few if it is. A lack of stock
    /// may have no message.
    std::vector<Count> planned{};
    std::vector<std::optional<Block>> blocks{};

    [[nodiscard]] bool is_short_of_stock() const;
};

using PlanFunction = std::function<Plan(const Problem&)>;

/// What the steps of drafting share.
struct Workbench {
    const DraftTask& task;
    PlanFunction plan_well;
    /// For finding out what the stock can hold.
    PlanFunction plan_quickly;
};

/// Plans `granted` pieces of each want, machine by machine. The wants are in order of urgency.
Allotment allot(const DraftTask& task, const std::vector<Want>& wants, const std::vector<Count>& granted,
                const std::vector<Stock>& stock, const PlanFunction& plan);

/// Plans all of the wants together; if the stock is short, it goes to the most urgent.
Allotment allot_by_urgency(const Workbench& bench, const std::vector<Want>& wants, const std::vector<Stock>& stock);

}  // namespace cutplan

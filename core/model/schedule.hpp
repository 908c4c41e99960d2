#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/model/plan.hpp"
#include "core/model/time.hpp"

namespace cutplan {

/// A pattern cut so many times in a row. Each share names its order.
struct ScheduledRun {
    std::string material{};
    Pattern pattern{};
    /// The start of its changeover, and the end of its last stock piece.
    Timestamp start{};
    Timestamp end{};

    friend bool operator==(const ScheduledRun&, const ScheduledRun&) = default;
};

struct MachineSchedule {
    std::string id{};
    /// In cutting order. A pattern may come back; right after itself only where `not_before` parts the two runs.
    std::vector<ScheduledRun> runs{};

    friend bool operator==(const MachineSchedule&, const MachineSchedule&) = default;
};

/// Why an order is late.
enum class Delay { capacity, stock, held_machine, not_before, machine_limits };
std::string_view delay_name(Delay delay);

struct OrderForecast {
    std::string order_id{};
    std::optional<Timestamp> due{};
    /// Absent if a line lacks its least, or waits for a held machine.
    std::optional<Timestamp> ready_at{};
    /// Started hours from `due` to `ready_at`.
    Count late_hours = 0;
    /// Why it is late, or has no `ready_at`.
    std::optional<Delay> delay{};

    friend bool operator==(const OrderForecast&, const OrderForecast&) = default;
};

struct ScheduleSummary {
    Count stock_used = 0;
    Cost stock_cost{};
    /// A proven lower bound on the cost of the stock for the pieces that are scheduled, whatever their dates.
    Cost cost_bound{};
    Count changeovers = 0;
    Count late_orders = 0;
    Cost late_cost{};
    /// Of the last run; `now` if there is none.
    Timestamp end{};

    friend bool operator==(const ScheduleSummary&, const ScheduleSummary&) = default;
};

/// Which run goes where and when.
struct Schedule {
    Unit unit = Unit::mm;
    Timestamp now{};
    /// One for each of the book's machines and orders, in the book's order.
    std::vector<MachineSchedule> machines{};
    std::vector<OrderForecast> orders{};
    /// Only lines that lack their least; the quantity is what they lack of their whole open quantity.
    std::vector<Unplanned> unplanned{};
    ScheduleSummary summary{};

    friend bool operator==(const Schedule&, const Schedule&) = default;
};

/// Started hours from `due` to `ready`; 0 if that is on time.
Count late_hours(Timestamp due, Timestamp ready);

}  // namespace cutplan

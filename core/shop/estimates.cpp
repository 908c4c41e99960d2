#include "core/shop/estimates.hpp"

#include <algorithm>

#include "core/shop/open_book.hpp"

namespace cutplan {
namespace {

constexpr Duration least_move = std::chrono::seconds{5};
/// A move matters once it is this fraction of the time that is left.
constexpr int move_fraction = 10;

/// What the runs say of one order.
struct OrderInRuns {
    std::set<std::string_view> lines{};
    std::map<std::string_view, const Unplanned*> unplanned{};
    Timestamp last_end{};
    bool on_held_machine = false;
};

std::vector<OrderInRuns> orders_in_runs(const OpenBook& open, const DraftTask& task, const Schedule& schedule) {
    std::vector<OrderInRuns> orders(open.records.size());
    for (std::size_t machine = 0; machine < schedule.machines.size(); ++machine) {
        for (const ScheduledRun& run : schedule.machines[machine].runs) {
            for (const Cut& cut : run.pattern.cuts) {
                for (const Share& share : cut.lines) {
                    OrderInRuns& order = orders[open.places.at(share.order)];
                    order.lines.insert(share.line);
                    order.last_end = std::max(order.last_end, run.end);
                    order.on_held_machine = order.on_held_machine || task.machines[machine].record.held;
                }
            }
        }
    }
    for (const Unplanned& missing : schedule.unplanned) {
        orders[open.places.at(missing.order)].unplanned.emplace(missing.line, &missing);
    }
    return orders;
}

std::optional<Block> line_block(const OpenBook& open, const DraftTask& task, const Order& order, const OrderLine& line,
                                const OrderInRuns& runs) {
    Block block;
    if (const auto failed = open.failed.find(line.material); failed != open.failed.end()) {
        block = {Reason::machine_limits, "planning failed: " + failed->second};
    } else if (const auto missing = runs.unplanned.find(line.id); missing == runs.unplanned.end()) {
        return std::nullopt;
    } else if (missing->second->reason == Reason::machine_limits) {
        block = {Reason::machine_limits, missing->second->message};
    } else {
        block = obstacle_of(*task.settings, open.supplies.at(line.material), order, line);
    }
    block.message = line.material + ": " + block.message;
    return block;
}

Estimate estimate_of(const OpenBook& open, const DraftTask& task, std::size_t place, const OrderForecast& forecast,
                     const OrderInRuns& runs) {
    const OrderRecord& record = *open.records[place];
    Estimate estimate{open.records[place], std::vector<Outlook>(record.lines.size()), forecast.ready_at,
                      forecast.delay};
    bool blocked = false;
    for (std::size_t line = 0; line < record.lines.size(); ++line) {
        if (record.open(line) > 0) {
            const OrderLine& wanted = record.order->lines[line];
            Outlook& outlook = estimate.outlooks[line];
            outlook.planned = runs.lines.contains(wanted.id);
            outlook.block = line_block(open, task, *record.order, wanted, runs);
            outlook.exhausted = !outlook.planned && !outlook.block && record.least(line) == 0;
            blocked = blocked || outlook.block;
        }
    }
    if (blocked) {
        estimate.ready_at.reset();
    } else if (open.held_up.contains(place)) {
        estimate.ready_at.reset();
        estimate.delay = Delay::held_machine;
    } else if (!estimate.ready_at && !runs.on_held_machine) {
        // Its machine is silent, and may go on at any moment.
        estimate.ready_at = std::max(runs.last_end, open.book.orders[place].released_until.value_or(task.now));
    }
    return estimate;
}

}  // namespace

std::vector<Estimate> estimates_of(const OpenBook& open, const DraftTask& task, const Schedule& schedule) {
    const std::vector<OrderInRuns> runs = orders_in_runs(open, task, schedule);
    std::vector<Estimate> estimates;
    estimates.reserve(runs.size());
    for (std::size_t place = 0; place < runs.size(); ++place) {
        estimates.push_back(estimate_of(open, task, place, schedule.orders.at(place), runs[place]));
    }
    return estimates;
}

std::vector<Outlook> present_outlooks(const Estimate& estimate, const OrderRecord& present) {
    std::vector<Outlook> outlooks = estimate.outlooks;
    for (std::size_t line = 0; line < outlooks.size(); ++line) {
        if (present.open(line) == 0) {
            outlooks[line] = {};
        } else if (present.lines[line].released < estimate.order->lines[line].released) {
            outlooks[line] = present.lines[line].outlook;
        }
    }
    return outlooks;
}

bool changes_outlooks(const std::vector<Outlook>& outlooks, const OrderRecord& present) {
    return !std::equal(outlooks.begin(), outlooks.end(), present.lines.begin(),
                       [](const Outlook& outlook, const LineRecord& line) { return outlook == line.outlook; });
}

bool moves_ready_time(const Estimate& estimate, const OrderRecord& present, Timestamp now) {
    if (present.block) {
        return false;
    }
    if (!estimate.ready_at || !present.ready_at) {
        return estimate.ready_at != present.ready_at;
    }
    const auto [sooner, later] = std::minmax(*estimate.ready_at, *present.ready_at);
    const std::optional<Timestamp>& due = present.order->due_at;
    const bool crosses_due = due && sooner <= *due && *due < later;
    const bool has_other_reason = present.late && estimate.delay && estimate.delay != present.late_reason;
    return crosses_due || has_other_reason || later - sooner > std::max(least_move, (sooner - now) / move_fraction);
}

}  // namespace cutplan

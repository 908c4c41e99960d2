#include <algorithm>
#include <array>
#include <limits>

#include "core/schedule/timing.hpp"
#include "core/shop/open_book.hpp"
#include "core/shop/outset.hpp"
#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

/// One with the id of an open order is a revision of that.
std::shared_ptr<const OrderRecord> record_of(const DraftTask& task, const Order& order) {
    OrderRecord record{.number = std::numeric_limits<std::int64_t>::max(),
                       .order = std::make_shared<const Order>(order)};
    for (const auto& earlier : task.orders) {
        if (earlier->order->id == order.id) {
            record.number = earlier->number;
            record.tallies = earlier->tallies;
        }
    }
    record.share_out();
    return std::make_shared<const OrderRecord>(std::move(record));
}

DraftTask with_order(DraftTask task, const Order& order) {
    const std::shared_ptr<const OrderRecord> record = record_of(task, order);
    std::erase_if(task.orders, [&](const auto& each) { return each->order->id == order.id; });
    task.orders.push_back(record);
    return task;
}

/// Gives an agenda's runs their times, which is far quicker than scheduling them again.
void time_agenda(const OpenBook& open, Schedule& runs) {
    std::vector<MachineSchedule> lanes = std::exchange(runs.machines, {});
    for (const BookMachine& machine : open.book.machines) {
        const auto lane =
            std::find_if(lanes.begin(), lanes.end(), [&](const auto& each) { return each.id == machine.id; });
        runs.machines.push_back(
            {machine.id, lane == lanes.end() ? std::vector<ScheduledRun>{} : std::move(lane->runs)});
    }
    time_schedule(open.book, runs);
    for (std::size_t place = 0; place < open.records.size(); ++place) {
        if (open.records[place]->block) {
            runs.orders[place].ready_at.reset();
        }
    }
}

/// Of the order's materials only: what a search gains on others is not its doing.
Cost stock_cost_for(const Order& order, const Book& book, const Schedule& schedule) {
    std::map<std::pair<std::string_view, std::string_view>, Cost> prices;
    std::set<std::string_view> materials;
    for (const OrderLine& line : order.lines) {
        const auto found = book.stock.find(line.material);
        if (found != book.stock.end() && materials.insert(line.material).second) {
            for (const Stock& stock : found->second) {
                prices[{line.material, stock.id}] = stock.cost;
            }
        }
    }
    Cost cost;
    for (const MachineSchedule& machine : schedule.machines) {
        for (const ScheduledRun& run : machine.runs) {
            const auto price = prices.find({run.material, run.pattern.stock});
            cost += price == prices.end() ? Cost{} : price->second * run.pattern.repeat;
        }
    }
    return cost;
}

/// Orders that would be on time without it, and with it are late or lose their stock.
std::vector<std::string> made_late(const Order& order, const Schedule& without, const OpenBook& open,
                                   const Schedule& with) {
    std::vector<std::string> ids;
    for (const OrderForecast& before : without.orders) {
        const OrderForecast& after = with.orders.at(open.places.at(before.order_id));
        if (before.order_id != order.id && before.due && before.ready_at && *before.ready_at <= *before.due &&
            (!after.ready_at || *after.ready_at > *before.due)) {
            ids.push_back(before.order_id);
        }
    }
    return ids;
}

void warn_of_obstacles(const Estimate& estimate, std::vector<Fault>& warnings) {
    for (std::size_t line = 0; line < estimate.outlooks.size(); ++line) {
        if (const std::optional<Block>& block = estimate.outlooks[line].block) {
            warn(warnings,
                 {std::string{reason_name(block->reason)}, "lines[" + std::to_string(line) + "]", block->message});
        }
    }
    if (!estimate.ready_at && estimate.delay == Delay::held_machine) {
        warnings.push_back({"held_machine", "", "it would wait for a machine that is held"});
    }
}

}  // namespace

Receipt make_quote(const DraftTask& present, const Quote& quote, const DraftOptions& options,
                   const Scheduler& scheduler) {
    const Order& order = quote.order;
    const DraftOptions untimed{.plan = options.plan, .prompt_limit = options.prompt_limit};
    auto [task, without, gives_way] = outset_of(present, std::array{record_of(present, order)});
    OpenBook before = open_book_of(task, without);
    if (task.agenda_is_current) {
        time_agenda(before, without);
    } else {
        without = schedule_book(before, task, without, untimed, scheduler).schedule;
    }

    const DraftTask asked = with_order(task, order);
    OpenBook open = open_book_of(asked, without);
    const std::size_t place = open.places.at(order.id);
    const Schedule with = schedule_book(open, asked, without, untimed, scheduler).schedule;

    Receipt receipt{.request_id = quote.request_id, .result = Result::quoted};
    if (quote.names_order) {
        receipt.order_id = order.id;
        receipt.revision = order.revision;
    }
    receipt.stock_cost =
        std::max(Cost{}, stock_cost_for(order, open.book, with) - stock_cost_for(order, before.book, without));
    receipt.makes_late = made_late(order, without, open, with);
    const Estimate estimate = estimates_of(open, asked, with).at(place);
    receipt.ready_at = estimate.ready_at;
    receipt.warnings = task.warnings;
    warn_of_obstacles(estimate, receipt.warnings);
    return receipt;
}

}  // namespace cutplan

#include "core/shop/open_book.hpp"

#include <algorithm>

#include "core/shop/slicer.hpp"

namespace cutplan {
namespace {

/// By order id and line id.
using SurplusByLine = std::map<std::pair<std::string_view, std::string_view>, Count>;

SurplusByLine surplus_in(const Schedule& schedule) {
    SurplusByLine surplus;
    for (const MachineSchedule& machine : schedule.machines) {
        for (const ScheduledRun& run : machine.runs) {
            for (const Cut& cut : run.pattern.cuts) {
                for (const Share& share : cut.lines) {
                    if (share.surplus > 0) {
                        surplus[{share.order, share.line}] += share.surplus;
                    }
                }
            }
        }
    }
    return surplus;
}

BookOrder book_order(const OrderRecord& record, const Surplus& shop_surplus, const SurplusByLine& scheduled) {
    BookOrder order{record.order};
    order.open.reserve(record.lines.size());
    for (std::size_t line = 0; line < record.lines.size(); ++line) {
        OpenPieces pieces{record.open(line), record.least(line), record.allowed(line, shop_surplus)};
        // A line that has its quantity keeps the surplus that its runs count on, and gets no more.
        if (pieces.quantity == 0 && pieces.most > 0) {
            const auto found = scheduled.find({record.order->id, record.order->lines[line].id});
            pieces.most = found == scheduled.end() ? 0 : std::min(pieces.most, found->second);
        }
        order.open.push_back(pieces);
    }
    return order;
}

/// Whether a pattern could have more lengths than a job can name.
bool could_outgrow_a_job(const Book& book) {
    std::map<std::string_view, std::set<Length>> shortest;
    for (const BookOrder& order : book.orders) {
        for (const OrderLine& line : order.order->lines) {
            std::set<Length>& lengths = shortest[line.material];
            if (std::ssize(lengths) <= max_job_lengths) {
                lengths.insert(line.length);
            } else if (line.length < *lengths.rbegin() && lengths.insert(line.length).second) {
                lengths.erase(std::prev(lengths.end()));
            }
        }
    }
    return std::any_of(shortest.begin(), shortest.end(), [&](const auto& entry) {
        Length total;
        for (const Length length : entry.second) {
            total += length;
        }
        return std::ssize(entry.second) > max_job_lengths &&
               total <= longest_of(book.stock.at(std::string{entry.first}));
    });
}

void free_after_piece_in_hand(BookMachine& machine, const MachineState& state, Timestamp now) {
    machine.free_at = PlanClock{*state.plan, state.pace, machine.calendar, now}.end_of_piece_in_hand();
    machine.loaded = loaded_after(state.plan.get(), state.pace, Until::end_of_piece_in_hand);
}

void add_machine(OpenBook& open, const MachineState& state) {
    const Timestamp now = open.book.now;
    BookMachine& machine = open.book.machines.emplace_back(book_machine(*state.settings));
    machine.times = *state.pace.times;
    machine.loaded = loaded_after(state.plan.get(), state.pace);
    machine.held = state.record.held || state.pace.silent;
    machine.free_at = state.busy_until;
    // Work that is forced on a machine outside its shifts would lie there, while another could cut it.
    machine.waiting =
        !machine.held && !state.record.busy() && !state.busy_until && machine.calendar.next_open(now) == now;
    if (takes_everything(*state.settings)) {
        // Its plans count as cut at once, so dates must not split them.
        machine.times = {.load = Duration{1}, .cut = {}, .changeover = std::chrono::seconds{1}};
        machine.calendar = {};
    }
    if (!state.record.busy()) {
        return;
    }
    const PlanClock clock{*state.plan, state.pace, machine.calendar, now};
    machine.free_at = clock.end();
    if (state.record.recalled) {
        free_after_piece_in_hand(machine, state, now);
    }
    each_uncut_share(*state.plan, From::piece_in_hand,
                     [&](std::size_t place, const Cut&, const Share& share, Count done) {
                         const auto found = open.places.find(share.order);
                         if (found == open.places.end() || share.surplus == share.quantity) {
                             return;
                         }
                         std::optional<Timestamp>& until = open.book.orders[found->second].released_until;
                         until = std::max(until.value_or(now), clock.when_done(place, done));
                         if (state.record.held) {
                             open.held_up.insert(found->second);
                         }
                     });
}

bool has_startable_work(const OrderRecord& record, const MachineSettings& machine, Timestamp now) {
    const Order& order = *record.order;
    if (!may_cut(machine, order) || order.not_before.value_or(now) > now) {
        return false;
    }
    for (std::size_t line = 0; line < record.lines.size(); ++line) {
        if (record.open(line) > 0 && !record.lines[line].outlook.block && machine.cuts(order.lines[line].material)) {
            return true;
        }
    }
    return false;
}

}  // namespace

OpenBook open_book_of(const DraftTask& task, const Schedule& start) {
    const ShopSettings& settings = *task.settings;
    OpenBook open{.book = {.unit = settings.unit, .now = task.now, .zone = settings.time_zone}, .records = task.orders};
    std::sort(open.records.begin(), open.records.end(), [](auto& a, auto& b) { return a->number < b->number; });
    const SurplusByLine surplus = surplus_in(start);
    for (const auto& record : open.records) {
        open.places.emplace(record->order->id, open.book.orders.size());
        open.book.orders.push_back(book_order(*record, settings.surplus, surplus));
        for (const OrderLine& line : record->order->lines) {
            if (const auto [supply, is_new] = open.supplies.try_emplace(line.material); is_new) {
                supply->second = supply_of(settings, task.stock, line.material);
                open.book.stock[line.material] = supply->second.free;
            }
        }
    }
    for (const MachineState& machine : task.machines) {
        add_machine(open, machine);
    }
    if (could_outgrow_a_job(open.book)) {
        for (BookMachine& machine : open.book.machines) {
            machine.limits.max_distinct = std::min(machine.limits.max_distinct.value_or(unlimited), max_job_lengths);
        }
    }
    return open;
}

std::optional<std::int64_t> assume_recalls(OpenBook& open, const DraftTask& task) {
    std::optional<std::int64_t> gives_way;
    for (std::size_t place = 0; place < task.machines.size(); ++place) {
        const MachineState& state = task.machines[place];
        const auto overtakes = [&](const auto& record) {
            return record->order->priority > state.recall_above &&
                   has_startable_work(*record, *state.settings, task.now);
        };
        if (state.recall_above && std::any_of(open.records.begin(), open.records.end(), overtakes)) {
            free_after_piece_in_hand(open.book.machines[place], state, task.now);
            gives_way = std::max(gives_way, state.recall_above);
        }
    }
    return gives_way;
}

}  // namespace cutplan

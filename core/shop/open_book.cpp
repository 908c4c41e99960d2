#include "core/shop/open_book.hpp"

#include <algorithm>

#include "core/model/ends_text.hpp"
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

/// How many cuts a job holds if each has the longest angles of the book; nothing if it has no slanted line.
std::optional<Count> most_cuts_in_a_job(const Book& book) {
    std::size_t angle_bytes = 0;
    bool tilted = false;
    for (const BookOrder& order : book.orders) {
        for (const OrderLine& line : order.order->lines) {
            const Ends& ends = line.ends;
            for (const Angle angle : {ends.start, ends.end, ends.start_tilt, ends.end_tilt}) {
                angle_bytes =
                    angle.square() ? angle_bytes : std::max(angle_bytes, decimal_text(-angle.magnitude()).size());
            }
            tilted = tilted || ends.tilted();
        }
    }
    return angle_bytes == 0 ? std::nullopt : std::optional{max_job_cuts(angle_bytes, tilted)};
}

void add_machine(OpenBook& open, const MachineState& state) {
    const Timestamp now = open.book.now;
    BookMachine& machine = open.book.machines.emplace_back(book_machine(*state.settings));
    machine.times = *state.pace.times;
    machine.loaded = loaded_after(state.plan.get(), state.pace);
    machine.held = state.record.held || state.record.silent;
    machine.free_at = state.busy_until;
    machine.waiting = state.is_waiting(now);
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
    const std::optional<Count> most_cuts = most_cuts_in_a_job(open.book);
    for (BookMachine& machine : open.book.machines) {
        machine.limits.max_cuts = most_cuts;
    }
    if (could_outgrow_a_job(open.book)) {
        for (BookMachine& machine : open.book.machines) {
            machine.limits.max_distinct = std::min(machine.limits.max_distinct.value_or(unlimited), max_job_lengths);
        }
    }
    return open;
}

}  // namespace cutplan

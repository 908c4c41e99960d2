#include "core/schedule/timing.hpp"

#include <unordered_map>

namespace cutplan {
namespace {

class Timekeeper {
public:
    Timekeeper(const Book& book, Schedule& schedule) : book_{book}, schedule_{schedule} {
        for (const BookOrder& entry : book.orders) {
            orders_[entry.order->id] = {entry.order.get(), std::max(book.now, entry.released_until.value_or(book.now))};
        }
        for (const auto& [material, list] : book.stock) {
            for (const Stock& stock : list) {
                costs_[{material, stock.id}] = stock.cost;
            }
        }
    }

    void run() {
        schedule_.unit = book_.unit;
        schedule_.now = book_.now;
        schedule_.summary = {.cost_bound = schedule_.summary.cost_bound, .end = book_.now};
        for (std::size_t machine = 0; machine < book_.machines.size(); ++machine) {
            time_runs(book_.machines[machine], schedule_.machines[machine].runs);
        }
        for (const Unplanned& missing : schedule_.unplanned) {
            const bool stock = missing.reason == Reason::out_of_stock || missing.reason == Reason::too_long;
            if (Standing* order = find(missing.order)) {
                order->obstacle = stock ? Delay::stock : Delay::machine_limits;
            }
        }
        schedule_.orders.clear();
        for (const BookOrder& entry : book_.orders) {
            schedule_.orders.push_back(forecast(orders_.at(entry.order->id)));
        }
        schedule_.summary.cost_bound = std::min(schedule_.summary.cost_bound, schedule_.summary.stock_cost);
    }

private:
    struct Standing {
        const Order* order = nullptr;
        Timestamp ready{};
        /// What keeps it from having a time at all.
        std::optional<Delay> obstacle{};
        /// The start of its first run.
        Timestamp begun = end_of_time;
    };

    Standing* find(const std::string& order_id) {
        const auto found = orders_.find(order_id);
        return found == orders_.end() ? nullptr : &found->second;
    }

    Timestamp earliest_start(const Pattern& pattern, Timestamp free_at) {
        for (const Cut& cut : pattern.cuts) {
            for (const Share& share : cut.lines) {
                const Standing* order = find(share.order);
                free_at = std::max(free_at, order != nullptr ? order->order->not_before.value_or(free_at) : free_at);
            }
        }
        return std::min(free_at, end_of_time);
    }

    void time_runs(const BookMachine& machine, std::vector<ScheduledRun>& runs) {
        ScheduleSummary& summary = schedule_.summary;
        Timestamp free_at = std::max(book_.now, machine.free_at.value_or(book_.now));
        const std::string* material = &machine.loaded.material;
        std::optional<PatternKey> before = machine.loaded.pattern;
        for (ScheduledRun& run : runs) {
            PatternKey key = key_of(run.pattern);
            const bool changes = *material != run.material || before != key;
            const Duration setup = (changes ? machine.times.changeover : Duration{}) +
                                   machine.times.to_change_material(*material, run.material);
            run.start = machine.calendar.next_open(earliest_start(run.pattern, free_at));
            free_at = run.end = hand_out_pieces(machine, run, setup);
            material = &run.material;
            before = std::move(key);

            const auto cost = costs_.find({run.material, run.pattern.stock});
            summary.stock_used += run.pattern.repeat;
            summary.stock_cost += (cost == costs_.end() ? Cost{} : cost->second) * run.pattern.repeat;
            summary.changeovers += changes ? 1 : 0;
            summary.end = std::max(summary.end, run.end);
        }
    }

    /// Gives the end of the run.
    Timestamp hand_out_pieces(const BookMachine& machine, const ScheduledRun& run, Duration setup) {
        Count pieces = 0;
        for (const Cut& cut : run.pattern.cuts) {
            pieces += cut.count;
        }
        const Duration each = machine.times.for_stock_piece(pieces);
        const auto end_of = [&](Count stock_pieces) {
            return machine.calendar.after_work(run.start, setup + times_over(each, stock_pieces));
        };
        for (const Cut& cut : run.pattern.cuts) {
            Count given = 0;
            for (const Share& share : cut.lines) {
                given += share.quantity;
                if (Standing* order = find(share.order)) {
                    order->ready = std::max(order->ready, end_of((given - 1) / cut.count + 1));
                    order->begun = std::min(order->begun, run.start);
                    order->obstacle = machine.held ? Delay::held_machine : order->obstacle;
                }
            }
        }
        return end_of(run.pattern.repeat);
    }

    OrderForecast forecast(const Standing& standing) {
        const Order& order = *standing.order;
        OrderForecast forecast{.order_id = order.id, .due = order.due_at, .delay = standing.obstacle};
        if (standing.obstacle) {
            return forecast;
        }
        forecast.ready_at = standing.ready;
        forecast.late_hours = order.due_at ? late_hours(*order.due_at, standing.ready) : 0;
        if (forecast.late_hours > 0) {
            forecast.delay = cause_of_lateness(standing);
            ++schedule_.summary.late_orders;
            schedule_.summary.late_cost += book_.late_cost(order) * forecast.late_hours;
        }
        return forecast;
    }

    /// A held machine is to blame where it could have shared the order's work.
    [[nodiscard]] Delay cause_of_lateness(const Standing& standing) const {
        const Order& order = *standing.order;
        if (order.not_before > book_.now && *order.not_before + (standing.ready - standing.begun) > *order.due_at) {
            return Delay::not_before;
        }
        for (const BookMachine& machine : book_.machines) {
            const auto cuts = [&](const OrderLine& line) { return names_material(machine.materials, line.material); };
            if (machine.held && order.machine.empty() && *order.due_at > book_.now &&
                std::any_of(order.lines.begin(), order.lines.end(), cuts)) {
                return Delay::held_machine;
            }
        }
        return Delay::capacity;
    }

    const Book& book_;
    Schedule& schedule_;
    std::unordered_map<std::string_view, Standing> orders_;
    std::map<std::pair<std::string_view, std::string_view>, Cost> costs_;
};

}  // namespace

void time_schedule(const Book& book, Schedule& schedule) {
    Timekeeper{book, schedule}.run();
}

}  // namespace cutplan

#include "core/model/check_schedule.hpp"

#include <map>
#include <unordered_map>

#include "core/model/book_shapes.hpp"
#include "core/model/check_pattern.hpp"

namespace cutplan {
namespace {

/// Works through a schedule, and keeps the first flaw.
class ScheduleAudit {
public:
    ScheduleAudit(const Book& book, const Schedule& schedule) : book_{book}, schedule_{schedule}, end_{book.now} {
        for (const BookOrder& entry : book.orders) {
            OrderTally& order = orders_[entry.order->id];
            order.entry = &entry;
            order.ready = std::max(book.now, entry.released_until.value_or(book.now));
            for (std::size_t line = 0; line < entry.open.size(); ++line) {
                order.lines[entry.order->lines[line].id] = {&entry.order->lines[line], entry.open[line]};
            }
        }
        for (const auto& [material, list] : book.stock) {
            for (const Stock& stock : list) {
                stock_[{material, stock.id}].stock = &stock;
            }
        }
    }

    std::optional<std::string> first_flaw() {
        place_ = "schedule";
        need(schedule_.machines.size() == book_.machines.size() && schedule_.orders.size() == book_.orders.size(),
             "other machines or orders than the book's");
        for (std::size_t machine = 0; machine < book_.machines.size() && !flaw_; ++machine) {
            replay(book_.machines[machine], schedule_.machines[machine]);
        }
        place_ = "unplanned";
        for (const Unplanned& missing : schedule_.unplanned) {
            if (LineTally* line = find_line(missing.order, missing.line).second; line != nullptr) {
                line->unplanned += missing.quantity;
            }
        }
        for (std::size_t order = 0; order < book_.orders.size() && !flaw_; ++order) {
            check_order(orders_.at(book_.orders[order].order->id), schedule_.orders[order]);
        }
        check_summary();
        return flaw_;
    }

private:
    struct StockTally {
        const Stock* stock = nullptr;
        Count used = 0;
    };
    struct LineTally {
        const OrderLine* line = nullptr;
        OpenPieces open{};
        Count cut = 0;
        Count surplus = 0;
        Count unplanned = 0;
    };
    struct OrderTally {
        const BookOrder* entry = nullptr;
        std::map<std::string_view, LineTally> lines{};
        Timestamp ready{};
        bool on_held_machine = false;
    };
    /// Where a machine stands between two runs.
    struct Standing {
        Timestamp free_at{};
        std::string material{};
        std::optional<PatternKey> pattern{};
        Count unbroken = 0;
        /// The unbroken run began before this schedule, and its pieces may have been cancelled since.
        bool inherited = true;
    };

    bool need(bool holds, std::string_view otherwise) {
        if (!holds && !flaw_) {
            flaw_ = place_ + ": " + std::string{otherwise};
        }
        return holds;
    }

    bool sound(std::optional<std::string_view> flaw) { return need(!flaw, flaw.value_or("")); }

    std::pair<OrderTally*, LineTally*> find_line(const std::string& order_id, const std::string& line_id) {
        const auto order = orders_.find(order_id);
        if (!need(order != orders_.end() && order->second.lines.contains(line_id), "unknown order or line")) {
            return {};
        }
        return {&order->second, &order->second.lines.at(line_id)};
    }

    void replay(const BookMachine& machine, const MachineSchedule& work) {
        Standing standing{std::max(book_.now, machine.free_at.value_or(book_.now)), machine.loaded.material,
                          machine.loaded.pattern, machine.loaded.repeat};
        need(work.id == machine.id, "machines are out of order");
        for (std::size_t place = 0; place < work.runs.size() && !flaw_; ++place) {
            place_ = machine.id + " run " + std::to_string(place + 1);
            add_run(machine, work.runs[place], standing);
        }
        check_unbroken_run(machine, standing);
        place_ = machine.id;
        need(!machine.limits.max_open_stacks || most_open_stacks(work.runs) <= *machine.limits.max_open_stacks,
             "more open stacks than max_open_stacks");
    }

    void check_unbroken_run(const BookMachine& machine, const Standing& standing) {
        need(standing.inherited || standing.unbroken >= machine.limits.min_repeat, "a run is shorter than min_repeat");
    }

    static Count most_open_stacks(const std::vector<ScheduledRun>& runs) {
        std::map<std::pair<std::string_view, Length>, std::pair<std::size_t, std::size_t>> spans;
        for (std::size_t place = 0; place < runs.size(); ++place) {
            for (const Cut& cut : runs[place].pattern.cuts) {
                spans.try_emplace({runs[place].material, cut.length}, place, place).first->second.second = place;
            }
        }
        std::vector<Count> change(runs.size() + 1);
        for (const auto& stack : spans) {
            ++change[stack.second.first];
            --change[stack.second.second + 1];
        }
        Count open = 0;
        Count most = 0;
        for (const Count step : change) {
            most = std::max(most, open += step);
        }
        return most;
    }

    /// The pieces of one stock piece; 0 for a pattern that cannot be cut.
    Count check_pattern(const Machine& limits, const ScheduledRun& run) {
        const Pattern& pattern = run.pattern;
        const auto found = stock_.find({run.material, pattern.stock});
        if (!need(found != stock_.end(), "unknown stock") || !need(pattern.repeat > 0, "no repeat")) {
            return 0;
        }
        StockTally& tally = found->second;
        tally.used += pattern.repeat;
        stock_used_ += pattern.repeat;
        stock_cost_ += tally.stock->cost * pattern.repeat;
        need(pattern.stock_length == tally.stock->length, "wrong stock length");
        need(tally.used <= tally.stock->quantity.value_or(unlimited), "uses more stock than there is");

        if (!sound(pattern_flaw(pattern, limits))) {
            return 0;
        }
        Count pieces = 0;
        for (const Cut& cut : pattern.cuts) {
            pieces += cut.count;
        }
        return pieces;
    }

    void add_run(const BookMachine& machine, const ScheduledRun& run, Standing& standing) {
        const Count pieces = check_pattern(machine.limits, run);
        need(names_material(machine.materials, run.material), "the machine does not cut that material");
        need(run.start >= standing.free_at, "starts before the machine is free");
        need(run.start == machine.calendar.next_open(run.start), "starts outside working hours");
        if (flaw_) {
            return;
        }
        PatternKey key = key_of(run.pattern);
        Duration setup = machine.times.to_change_material(standing.material, run.material);
        if (standing.material != run.material || standing.pattern != key) {
            check_unbroken_run(machine, standing);
            standing = {.material = run.material, .pattern = std::move(key), .inherited = false};
            setup += machine.times.changeover;
            ++changeovers_;
        }
        const auto finish_of = [&](Count stock_pieces) {
            const Duration cutting = times_over(machine.times.for_stock_piece(pieces), stock_pieces);
            return machine.calendar.after_work(run.start, setup + cutting);
        };
        for (const Cut& cut : run.pattern.cuts) {
            Wide given = 0;
            for (const Share& share : cut.lines) {
                given += share.quantity;
                add_share(machine, run, cut, share, finish_of(static_cast<Count>((given - 1) / cut.count + 1)));
            }
            need(given == Wide{cut.count} * run.pattern.repeat, "shares do not add up to the pieces cut");
        }
        need(run.end == finish_of(run.pattern.repeat), "wrong end");
        standing.unbroken += run.pattern.repeat;
        standing.free_at = run.end;
        end_ = std::max(end_, run.end);
    }

    void add_share(const BookMachine& machine, const ScheduledRun& run, const Cut& cut, const Share& share,
                   Timestamp ready) {
        const auto [tally, line] = find_line(share.order, share.line);
        if (line == nullptr) {
            return;
        }
        const Order& order = *tally->entry->order;
        need(line->line->material == run.material, "a line gets pieces of another material");
        sound(share_flaw(cut, share, line->line->length, shape_in(book_, *line->line)));
        need(share.quantity > 0 && share.surplus >= 0 && share.surplus <= share.quantity, "bad share");
        need(order.machine.empty() || order.machine == machine.id, "the order names another machine");
        need(run.start >= std::min(end_of_time, order.not_before.value_or(run.start)), "starts before not_before");
        line->cut += share.quantity;
        line->surplus += share.surplus;
        tally->ready = std::max(tally->ready, ready);
        tally->on_held_machine = tally->on_held_machine || machine.held;
    }

    void check_order(const OrderTally& tally, const OrderForecast& forecast) {
        const Order& order = *tally.entry->order;
        place_ = "order " + order.id;
        bool known = !tally.on_held_machine;
        for (const auto& [id, line] : tally.lines) {
            const bool lacks = line.cut < line.open.least;
            need(line.cut <= line.open.most, "more pieces than allowed");
            need(line.surplus == std::max<Count>(0, line.cut - line.open.quantity), "wrong surplus");
            need(line.unplanned == (lacks ? line.open.quantity - line.cut : 0), "missing pieces are misreported");
            known = known && !lacks;
        }
        const Count late = known && order.due_at ? late_hours(*order.due_at, tally.ready) : 0;
        need(forecast.order_id == order.id && forecast.due == order.due_at, "forecasts are out of order");
        need(forecast.ready_at == (known ? std::optional{tally.ready} : std::nullopt), "wrong ready_at");
        need(forecast.late_hours == late, "wrong late_hours");
        need(forecast.delay.has_value() == (!known || late > 0), "a delay is misreported");
        if (late > 0) {
            ++late_orders_;
            late_cost_ += book_.late_cost(order) * late;
        }
    }

    void check_summary() {
        const ScheduleSummary& summary = schedule_.summary;
        place_ = "summary";
        need(summary.stock_used == stock_used_ && summary.stock_cost == stock_cost_, "wrong stock");
        need(summary.cost_bound <= stock_cost_, "cost_bound is above the stock's cost");
        need(summary.changeovers == changeovers_, "wrong changeovers");
        need(summary.late_orders == late_orders_ && summary.late_cost == late_cost_, "wrong lateness");
        need(summary.end == end_, "wrong end");
    }

    const Book& book_;
    const Schedule& schedule_;
    std::unordered_map<std::string_view, OrderTally> orders_;
    std::map<std::pair<std::string_view, std::string_view>, StockTally> stock_;
    Count stock_used_ = 0;
    Cost stock_cost_;
    Count changeovers_ = 0;
    Count late_orders_ = 0;
    Cost late_cost_;
    Timestamp end_;
    std::string place_;
    std::optional<std::string> flaw_;
};

}  // namespace

std::optional<std::string> check_schedule(const Book& book, const Schedule& schedule) {
    return ScheduleAudit{book, schedule}.first_flaw();
}

}  // namespace cutplan

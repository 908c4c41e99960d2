#pragma once

#include <array>
#include <map>
#include <random>
#include <variant>

#include "tests/unit/shop/floor.hpp"

namespace cutplan::test {

using Message = std::variant<Order, Cancel, StockSet, StockAdjust, Progress, Command>;

/// Makes up machines and messages, of which most are valid and many collide.
class Dice {
public:
    explicit Dice(unsigned seed) : random_{seed} {}

    Count between(Count least, Count most) {
        return least + static_cast<Count>(random_() % static_cast<std::uint64_t>(most - least + 1));
    }
    bool one_in(Count chances) { return between(1, chances) == 1; }

    template <typename Items>
    auto any_place(Items& items) {
        return std::next(items.begin(), between(0, std::ssize(items) - 1));
    }

    template <typename Item>
    Item take_any(std::vector<Item>& items) {
        const auto place = any_place(items);
        Item item = std::move(*place);
        items.erase(place);
        return item;
    }

    std::string request_id() { return std::to_string(++requests_); }
    std::string any_heat() { return one_in(3) ? "H" + std::to_string(between(1, 2)) : ""; }

    MachineSettings random_machine(std::string id) {
        MachineSettings machine{std::move(id), {one_in(3) ? any_material() : "*"}, {}, !one_in(6)};
        if (one_in(2)) {
            machine.limits = {.kerf = mm(between(0, 1) * 4), .trim_start = mm(between(0, 1) * 30)};
            machine.limits.max_distinct = one_in(4) ? std::optional<Count>{2} : std::nullopt;
            machine.limits.max_waste = one_in(3) ? std::optional{mm(900)} : std::nullopt;
            machine.limits.max_open_stacks = one_in(5) ? std::optional<Count>{2} : std::nullopt;
            machine.limits.remnant_value = one_in(4) ? Fraction{800'000} : Fraction{};
            machine.limits.min_repeat = one_in(3) ? 2 : 1;
            machine.limits.min_remnant = one_in(3) ? std::nullopt : std::optional{mm(800)};
        }
        if (one_in(2)) {
            machine.release_ahead = std::chrono::seconds{between(1, 600)};
        }
        if (one_in(5)) {
            static const Calendar two_short_shifts{{parse_shift("06:00-10:00"), parse_shift("14:00-20:00")}, {}, {}};
            machine.calendar = two_short_shifts;
        }
        machine.recall = machine.feedback && !one_in(4);
        return machine;
    }

    Message random_message(const std::vector<MachineSettings>& machines, const std::map<PlanId, ReleasedPlan>& plans,
                           Timestamp now) {
        const Count kind = between(1, 26);
        if (kind <= 7) {
            return random_order(now);
        }
        if (kind == 8) {
            return Cancel{any_order_id()};
        }
        if (kind <= 10) {
            return StockSet{
                request_id(), stock_material(), {{any_stock_id(), any_stock_length(), between(0, 6), {}, any_heat()}}};
        }
        if (kind <= 12) {
            return random_delivery();
        }
        if (kind <= 14 || plans.empty()) {
            return Command{any_place(machines)->id, request_id(), one_in(4) ? Action::hold : Action::resume};
        }
        // Mostly the newest.
        const ReleasedPlan& plan = one_in(2) ? any_place(plans)->second : plans.rbegin()->second;
        if (kind == 15) {
            return StockAdjust{request_id(), plan.material, {{"R" + std::to_string(plan.id) + "-1", -1}}};
        }
        return kind <= 20 ? Message{random_progress(plan)} : Message{random_command(plan)};
    }

    Order random_order(Timestamp now) {
        static constexpr std::array<Count, 7> lengths{700, 1200, 1200, 2000, 2900, 3990, 6500};
        Order order{.id = any_order_id(), .revision = one_in(5) ? 1 : ++revisions_, .priority = between(0, 2)};
        order.machine = one_in(6) ? "m" + std::to_string(between(1, 3)) : "";
        order.surplus = one_in(5) ? std::optional{Surplus{one_in(2), 0}} : std::nullopt;
        order.shortfall_millionths = one_in(4) ? 500'000 : 0;
        if (one_in(8)) {
            order.not_before = now + std::chrono::minutes{between(0, 200)};
        }
        if (one_in(2)) {
            order.due_at = now + std::chrono::minutes{between(-10, 200)};
            order.due = time_text(*order.due_at);
        }
        const std::string prefix = one_in(4) ? "x" : "l";
        for (Count line = between(1, 3); line > 0; --line) {
            order.lines.push_back({prefix + std::to_string(line), any_material(), mm(*any_place(lengths)),
                                   between(1, one_in(3) ? 20 : 7)});
        }
        return order;
    }

    Command random_stop(const ReleasedPlan& plan) {
        Command stop{.machine = plan.machine,
                     .request_id = request_id(),
                     .action = Action::stopped,
                     .plan_id = plan.id,
                     .heat = any_heat(),
                     .corrections = any_corrections(plan)};
        for (std::size_t place = 0; place < plan.progress.size(); ++place) {
            stop.done_by_seq.push_back(
                std::min(plan.progress[place].done + between(0, 1), plan.plan->patterns[place].repeat));
        }
        return stop;
    }

private:
    std::string any_material() { return one_in(2) ? "steel" : "oak"; }
    std::string stock_material() { return one_in(5) ? "steel" : "oak"; }
    std::string any_order_id() { return "O" + std::to_string(between(1, 7)); }
    std::string any_stock_id() { return one_in(2) ? "a" : "b"; }
    Length any_stock_length() { return mm(one_in(4) ? 7000 : 4000); }
    Count any_corrections(const ReleasedPlan& plan) {
        return one_in(3) ? between(0, plan.corrections) : plan.corrections;
    }

    StockAdjust random_delivery() {
        const StockChange change{any_stock_id(),
                                 between(-3, 6),
                                 one_in(3) ? std::nullopt : std::optional{any_stock_length()},
                                 {},
                                 any_heat()};
        return {request_id(), stock_material(), {change}};
    }

    Progress random_progress(const ReleasedPlan& plan) {
        const auto pattern = any_place(plan.plan->patterns);
        Progress progress{one_in(20) ? "m1" : plan.machine,
                          plan.id,
                          pattern - plan.plan->patterns.begin() + 1,
                          one_in(2) ? pattern->repeat : between(0, pattern->repeat + 1),
                          {},
                          any_heat(),
                          any_corrections(plan)};
        if (one_in(3)) {
            progress.scrap.push_back({any_place(pattern->cuts)->length, between(0, 3)});
        }
        return progress;
    }

    Command random_command(const ReleasedPlan& plan) {
        const Count kind = between(1, 9);
        if (kind == 1) {
            return random_stop(plan);
        }
        if (kind <= 3) {
            return {plan.machine, request_id(), kind == 2 ? Action::abort : Action::complete, plan.id};
        }
        const Progress counts = random_progress(plan);
        Command command{plan.machine, request_id(), kind <= 6 ? Action::correct : Action::skip,
                        plan.id,      counts.seq,   between(0, counts.done)};
        command.heat = counts.heat;
        if (command.action == Action::correct) {
            command.scrap = counts.scrap;
        } else {
            command.reason = one_in(2) ? stock_missing : "bent";
        }
        return command;
    }

    std::mt19937_64 random_;
    std::int64_t revisions_ = 0;
    int requests_ = 0;
};

}  // namespace cutplan::test

#pragma once

#include <random>

#include "adapters/lp/lp_solve.hpp"
#include "core/schedule/scheduler.hpp"

namespace cutplan::test {

using namespace std::chrono_literals;

inline const Timestamp monday_at_six = parse_time("2027-01-04T06:00:00Z");

inline Length mm(std::int64_t millimetres) {
    return Length::from_mm(millimetres);
}

inline Stock bar(std::int64_t millimetres, std::optional<Count> quantity = {}, std::string id = "bar") {
    return {std::move(id), mm(millimetres), quantity, Cost::whole(millimetres)};
}

/// Lines as (millimetres, quantity).
inline Order order_of(std::string id, const std::string& material,
                      const std::vector<std::pair<std::int64_t, Count>>& lines, std::optional<Duration> due_in = {}) {
    Order order{.id = std::move(id)};
    order.due_at = due_in ? std::optional{monday_at_six + *due_in} : std::nullopt;
    for (const auto& [length, quantity] : lines) {
        order.lines.push_back({std::to_string(order.lines.size() + 1), material, mm(length), quantity});
    }
    return order;
}

inline void add(Book& book, Order order) {
    book.orders.push_back(whole_order(std::make_shared<const Order>(std::move(order)), {}));
}

/// Equal saws with the default times, and bars of 6 m in steel and alu.
inline Book shop_with(int saws) {
    Book book{.now = monday_at_six, .stock = {{"steel", {bar(6000)}}, {"alu", {bar(6000)}}}};
    for (int saw = 1; saw <= saws; ++saw) {
        book.machines.push_back({.id = "saw-" + std::to_string(saw), .limits = {.kerf = mm(3)}});
    }
    return book;
}

inline Schedule scheduled(const Book& book, double effort = 0.3, ScheduleOptions options = {}) {
    options.search.effort = effort;
    return make_schedule(book, options, make_lp_solve);
}

inline Cost cost_of(const Book& book, const Schedule& schedule) {
    return schedule.summary.stock_cost + schedule.summary.late_cost +
           book.machines.front().limits.setup_cost * schedule.summary.changeovers;
}

class Dice {
public:
    explicit Dice(unsigned seed) : bits_{seed} {}

    Count between(Count low, Count high) {
        return low + static_cast<Count>(bits_() % static_cast<unsigned>(high - low + 1));
    }
    bool one_in(Count cases) { return between(1, cases) == 1; }
    template <typename Value>
    std::optional<Value> maybe(Count cases, Value value) {
        return one_in(cases) ? std::optional{value} : std::nullopt;
    }

private:
    std::mt19937 bits_;
};

}  // namespace cutplan::test

// Random order books, scheduled beside the rule that plans each due date by itself.
// Usage: schedule_benchmark [BOOKS [SECONDS [FIRST_SEED]]]
#include <fmt/core.h>

#include <random>

#include "adapters/lp/lp_solve.hpp"
#include "core/schedule/scheduler.hpp"
#include "core/schedule/timing.hpp"

namespace cutplan {
namespace {

using namespace std::chrono_literals;

/// Orders that have no dates yet, in groups that are to share one.
struct Case {
    Book book{};
    std::vector<std::vector<Order>> periods{};
};

Case random_case(unsigned seed) {
    std::mt19937 bits{seed};
    const auto between = [&](Count low, Count high) { return low + static_cast<Count>(bits() % (high - low + 1)); };
    Case made{{.now = parse_time("2027-01-04T06:00:00Z")}};
    const MachineTimes times{10s * between(2, 4), 1s * between(8, 15), 30s * between(1, 3), 60s * between(2, 5)};
    for (Count saw = between(1, 3); saw > 0; --saw) {
        made.book.machines.push_back({.id = fmt::format("saw-{}", saw),
                                      .limits = {.kerf = Length::from_mm(3), .trim_start = Length::from_mm(10)},
                                      .times = times});
    }
    const Count materials = between(3, 8);
    for (Count material = 0; material < materials; ++material) {
        made.book.stock[std::to_string(material)] = {{"bar", Length::from_mm(6000), {}, Cost::whole(6000)}};
    }
    made.periods.resize(5 * between(1, 2));
    for (Count number = Count{40} << between(0, 2); number > 0; --number) {
        Order order{.id = std::to_string(number), .late_cost = Cost::whole(30'000 << between(0, 2))};
        const std::string material = std::to_string(between(0, materials - 1));
        for (Count line = between(1, 5); line > 0; --line) {
            order.lines.push_back(
                {std::to_string(line), material, Length::from_mm(5 * between(60, 720)), between(1, 24)});
        }
        made.periods[between(0, std::ssize(made.periods) - 1)].push_back(std::move(order));
    }
    return made;
}

std::map<std::string, Plan> plan_by_material(const Book& book, const std::vector<Order>& orders, double effort) {
    std::map<std::string, Problem> problems;
    for (const Order& order : orders) {
        for (const OrderLine& line : order.lines) {
            Problem& problem = problems[line.material];
            problem.stock = book.stock.at(line.material);
            problem.machine = book.machines.front().limits;
            problem.lines.push_back(
                {.id = line.id, .length = line.length, .quantity = line.quantity, .order = order.id});
        }
    }
    std::map<std::string, Plan> plans;
    for (const auto& [material, problem] : problems) {
        plans[material] = plan_cutting(problem, {.effort = effort}, make_lp_solve);
    }
    return plans;
}

/// Gives each period's plans to the machine that is free first. Its orders are then due after `share` of the time
/// that this takes, and join the book.
Schedule batch_and_date(Case& made, double share) {
    Book& book = made.book;
    Schedule batches;
    for (const BookMachine& machine : book.machines) {
        batches.machines.push_back({machine.id});
    }
    const auto end_of = [&](const MachineSchedule& work) {
        return work.runs.empty() ? book.now : work.runs.back().end;
    };
    for (std::vector<Order>& orders : made.periods) {
        for (const auto& [material, plan] : plan_by_material(book, orders, 0.05)) {
            MachineSchedule& first_free =
                *std::min_element(batches.machines.begin(), batches.machines.end(),
                                  [&](const auto& a, const auto& b) { return end_of(a) < end_of(b); });
            for (const Pattern& pattern : plan.patterns) {
                first_free.runs.push_back({material, pattern});
            }
            time_schedule(book, batches);
        }
        for (Order& order : orders) {
            order.due_at = book.now + std::chrono::round<Duration>((batches.summary.end - book.now) * share);
            book.orders.push_back(whole_order(std::make_shared<const Order>(order), {}));
        }
    }
    time_schedule(book, batches);
    return batches;
}

double cost_of(const Schedule& schedule) {
    return (schedule.summary.stock_cost + schedule.summary.late_cost).approximate();
}

void measure(unsigned books, std::chrono::duration<double> limit, unsigned first_seed) {
    struct Sums {
        double own = 0;
        double batches = 0;
        Count late = 0;
    };
    std::map<std::string, Sums> sums;
    fmt::print("seed  kind        orders  saws  undated pool     batches    schedule  late\n");
    for (unsigned seed = first_seed; seed < first_seed + books; ++seed) {
        Case made = random_case(seed);
        const bool overloaded = seed % 3 == 0;
        const Schedule batches = batch_and_date(made, overloaded ? 0.85 : 1.03);
        std::vector<Order> all;
        for (const std::vector<Order>& orders : made.periods) {
            all.insert(all.end(), orders.begin(), orders.end());
        }
        double pool = 0;
        for (const auto& plan : plan_by_material(made.book, all, 0.2)) {
            pool += plan.second.summary.stock_cost.approximate();
        }
        const auto deadline = std::chrono::steady_clock::now() + std::chrono::round<Duration>(limit);
        const Schedule own = make_schedule(made.book, {.search = {.deadline = deadline}}, make_lp_solve);
        const char* kind = overloaded ? "overloaded" : "on time";
        fmt::print("{:4}  {:10}  {:6}  {:4}  {:12.0f}  {:10.0f}  {:10.0f}  {:4}\n", seed, kind, all.size(),
                   made.book.machines.size(), pool, cost_of(batches), cost_of(own), own.summary.late_orders);
        sums[kind].own += cost_of(own) - pool;
        sums[kind].batches += cost_of(batches) - pool;
        sums[kind].late += own.summary.late_orders;
    }
    for (const auto& [kind, sum] : sums) {
        fmt::print("{}: {:.2f} of what batches cost above one pool; {} orders late\n", kind, sum.own / sum.batches,
                   sum.late);
    }
}

}  // namespace
}  // namespace cutplan

int main(int count, char** arguments) try {
    const auto number = [&](int place, double otherwise) {
        return place < count ? std::stod(arguments[place]) : otherwise;
    };
    cutplan::measure(static_cast<unsigned>(number(1, 12)), std::chrono::duration<double>{number(2, 10)},
                     static_cast<unsigned>(number(3, 1)));
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}

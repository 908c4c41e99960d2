#include <fmt/core.h>

#include "tests/benchmarks/daemon/benchmark.hpp"
#include "tests/benchmarks/daemon/plant.hpp"

namespace cutplan::test {

/// Nothing has a due date, so only their age speaks for the first orders, and a new order replaces each that is cut.
bool measure_stream(const BenchmarkOptions& options) {
    constexpr int most_turnovers = 4;
    constexpr double longest_wait_allowed = 2;
    const int open_orders = options.orders / 20;
    Plant plant{options};
    plant.flood(open_orders, false);
    plant.listen_until([&] { return std::ssize(plant.scheduled_at) == open_orders; });
    const std::string last_old = plant.scheduled_at.rbegin()->first;
    const auto old_ones_open = [&] {
        return open_orders - std::distance(plant.completed.begin(), plant.completed.upper_bound(last_old));
    };

    const auto deadline = Clock::now() + std::chrono::seconds{40};
    const double longest_wait = plant.cut_while([&] {
        const int completed = static_cast<int>(plant.completed.size());
        plant.flood(open_orders + completed - plant.orders.made(), false);
        return old_ones_open() > 0 && completed < most_turnovers * open_orders && Clock::now() < deadline;
    });
    fmt::print("| a stream that keeps {} undated orders open | | target |\n| --- | ---: | ---: |\n", open_orders);
    fmt::print("| orders completed by the end | {} | {} at most |\n", plant.completed.size(),
               most_turnovers * open_orders);
    fmt::print("| of the first {}, still open then | {} | 0{} |\n", open_orders, old_ones_open(),
               verdict(old_ones_open() == 0));
    fmt::print("| longest wait of a saw, s | {:.2f} | {}{} |\n", longest_wait, longest_wait_allowed,
               verdict(longest_wait <= longest_wait_allowed));
    return old_ones_open() == 0 && longest_wait <= longest_wait_allowed;
}

}  // namespace cutplan::test

#include <fmt/core.h>

#include <iostream>

#include "tests/benchmarks/daemon/benchmark.hpp"
#include "tests/benchmarks/daemon/plant.hpp"

namespace cutplan::test {
namespace {

struct Figure {
    std::string name{};
    double value = 0;
    /// 0: none.
    double target = 0;
    /// Whether it may grow no faster than the backlog. A slowest sample is too noisy for that.
    bool in_proportion = true;
};

Samples sampled(int count, const std::function<double(int)>& measure) {
    Samples samples;
    for (int sample = 0; sample < count; ++sample) {
        samples.add(measure(sample));
    }
    return samples;
}

double rush_seconds(Plant& plant) {
    Json order = plant.orders.next(false);
    order["priority"] = 10;
    const std::string id = order["order_id"];
    const auto start = Clock::now();
    plant.request("orders/submit", order, "accepted");
    plant.listen_until([&] { return plant.scheduled_at.contains(id); });
    return seconds_between(start, plant.scheduled_at[id]);
}

double idle_percent(Plant& plant) {
    constexpr std::chrono::seconds watched{3};
    const double before = plant.processor_seconds();
    std::this_thread::sleep_for(watched);
    return 100 * (plant.processor_seconds() - before) / watched.count();
}

std::vector<Figure> figures_with_backlog(const BenchmarkOptions& options, int open_orders) {
    std::vector<Figure> figures;
    const auto note = [&](const Figure& figure) {
        std::cerr << fmt::format("{} orders: {}: {:.2f}\n", open_orders, figure.name, figure.value);
        figures.push_back(figure);
    };
    Plant plant{options};
    const auto start = Clock::now();
    plant.flood(open_orders);
    plant.listen_until([&] { return std::ssize(plant.scheduled_at) == open_orders; });
    note({"all sent at once, until each has a `ready_at`, s", seconds_between(start, Clock::now())});
    plant.settle();
    note({"processor time until it rests, s", plant.processor_seconds()});
    note({"idle, % of a core", idle_percent(plant), 0.1, false});

    const Samples quotes = sampled(5, [&](int sample) {
        Json order = plant.orders.next();
        order["request_id"] = "quote-" + std::to_string(sample);
        return plant.request("orders/quote", order, "quoted");
    });
    note({"quote, slowest of 5, s", quotes.worst(), 2});
    note({"rush order in the schedule, slowest of 5, s", sampled(5, [&](int) { return rush_seconds(plant); }).worst(),
          2});

    const Samples receipts = sampled(100, [&](int) {
        std::this_thread::sleep_for(std::chrono::milliseconds{20});
        return 1000 * plant.request("orders/submit", plant.orders.next(), "accepted");
    });
    note({"receipt, median, ms", receipts.median(), 10});
    note({"receipt, 95th percentile, ms", receipts.percentile_95(), 10, false});

    // Few enough to leave most of the backlog open.
    const int plans = std::clamp(open_orders / 30, 1, 30);
    const Samples jobs =
        sampled(plans, [&](int sample) { return 1000 * plant.finish_plan(sample % benchmark_machines); });
    note({"next job, median, ms", jobs.median(), 50});
    note({"next job, 95th percentile, ms", jobs.percentile_95(), 50, false});

    const auto stream_end = Clock::now() + std::chrono::seconds{5};
    const double longest_wait = plant.cut_while([&] {
        plant.flood(std::max(1, open_orders + static_cast<int>(plant.completed.size()) - plant.orders.made()));
        return Clock::now() < stream_end;
    });
    note({"longest wait of a saw under a stream of orders, s", longest_wait, 2, false});
    note({"peak memory, MB", plant.peak_megabytes(), 200});
    return figures;
}

}  // namespace

bool measure_backlog(const BenchmarkOptions& options) {
    constexpr int scale = 10;
    const std::vector<Figure> few = figures_with_backlog(options, options.orders / scale);
    const std::vector<Figure> many = figures_with_backlog(options, options.orders);
    fmt::print("| open orders | {} | {} | ratio | target |\n| --- | ---: | ---: | ---: | ---: |\n",
               options.orders / scale, options.orders);
    bool holds = true;
    for (std::size_t row = 0; row < many.size(); ++row) {
        const Figure& figure = many[row];
        const double ratio = figure.value / few[row].value;
        const bool within = figure.target == 0 || std::max(figure.value, few[row].value) <= figure.target;
        const bool scales = !figure.in_proportion || ratio <= scale;
        fmt::print("| {} | {:.2f} | {:.2f} | {}{} | {}{} |\n", figure.name, few[row].value, figure.value,
                   figure.in_proportion ? fmt::format("{:.1f}×", ratio) : "", verdict(scales),
                   figure.target == 0 ? "" : fmt::format("{}", figure.target), verdict(within));
        holds &= within && scales;
    }
    return holds;
}

}  // namespace cutplan::test

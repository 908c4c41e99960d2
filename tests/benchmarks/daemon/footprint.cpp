#include <fmt/core.h>

#include "tests/benchmarks/daemon/benchmark.hpp"
#include "tests/benchmarks/daemon/workload.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

/// Plays `saw-1` until that many orders are completed.
void cut_until_completed(Peer& peer, int orders) {
    for (int completed = 0; completed < orders;) {
        const std::vector<Received> messages = peer.drain(patience);
        if (messages.empty()) {
            throw std::runtime_error{"the daemon has stopped sending jobs"};
        }
        for (const Received& message : messages) {
            const Json content = message.json();
            const std::string state = content.value("state", "");
            if (state == "cut") {
                peer.publish("machines/saw-1/progress", done_message(content));
            }
            completed += state == "completed" ? 1 : 0;
        }
    }
}

/// Prints the row, and returns the resident megabytes.
double measure_idle(const Process& daemon, const std::string& moment, bool& holds) {
    constexpr double most_megabytes = 25;
    constexpr double most_percent = 0.1;
    constexpr std::chrono::seconds watched{2};
    settle(daemon);
    // A second after its last planning, the daemon gives memory back.
    std::this_thread::sleep_for(std::chrono::seconds{1});
    const auto before = processor_time(daemon);
    std::this_thread::sleep_for(watched);
    const double percent = 100.0 * (processor_time(daemon) - before) / watched;
    const double megabytes = resident_megabytes(daemon);
    const bool met = megabytes < most_megabytes && percent < most_percent;
    fmt::print("| {} | {:.1f} | {:.3f} | {} |\n", moment, megabytes, percent, met ? "met" : "missed");
    std::fflush(stdout);
    holds &= met;
    return megabytes;
}

}  // namespace

bool measure_footprint(int orders) {
    constexpr int parts = 3;
    constexpr int orders_at_once = 500;
    constexpr double most_growth_megabytes = 1;
    const Broker broker;
    Peer peer{broker.port().number(), {.filters = {"orders/+/status", "machines/saw-1/job"}}};
    Daemon daemon{broker.url(), benchmark_settings()};
    daemon.start();

    fmt::print("| idle | resident, MB | processor, % of a core | targets |\n| --- | --- | --- | --- |\n");
    bool holds = true;
    measure_idle(daemon.process(), "after the start", holds);
    OrderSource source;
    std::vector<double> megabytes;
    for (int part = 1, made = 0; part <= parts; ++part) {
        for (; made < orders * part / parts; made += orders_at_once) {
            for (int sent = 0; sent < orders_at_once; ++sent) {
                peer.publish("orders/submit", source.next());
            }
            cut_until_completed(peer, orders_at_once);
        }
        megabytes.push_back(measure_idle(daemon.process(), fmt::format("after {} orders are cut", made), holds));
    }
    const double growth = megabytes.back() - megabytes[parts - 2];
    fmt::print("| growth in the last third | {:.1f} | | {} |\n", growth,
               growth < most_growth_megabytes ? "met" : "missed");
    return holds && growth < most_growth_megabytes;
}

}  // namespace cutplan::test

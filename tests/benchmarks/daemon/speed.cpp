#include <SQLiteCpp/Database.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "adapters/sqlite/sqlite_store.hpp"
#include "embedded/history_filling.hpp"
#include "tests/benchmarks/daemon/benchmark.hpp"
#include "tests/benchmarks/daemon/workload.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int burst_orders = 2000;
constexpr int round_trips = 200;
constexpr int slow_round_trips = 25;

struct Speed {
    double orders_per_second = 0;
    double receipt_ms = 0;
    double next_job_ms = 0;
};

double milliseconds_between(Clock::time_point start, Clock::time_point end) {
    return std::chrono::duration<double, std::milli>{end - start}.count();
}

double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values.at(values.size() / 2);
}

double receipt_milliseconds(Peer& peer, OrderSource& orders, int samples) {
    std::vector<double> times;
    for (int sample = 0; sample < samples; ++sample) {
        const std::string order = orders.next();
        std::this_thread::sleep_for(std::chrono::milliseconds{2});
        const auto start = Clock::now();
        peer.publish("orders/submit", order);
        times.push_back(milliseconds_between(start, peer.next("receipts").at));
    }
    return median(times);
}

/// Cuts the plan of `job`, which becomes the first job of the next plan. Returns the wait for that.
double finish_plan(Peer& peer, Json& job) {
    while (job["seq"] != job["of"]) {
        peer.publish("machines/saw-1/progress", done_message(job));
        job = peer.await("machines/saw-1/job");
    }
    const std::string report = done_message(job);
    std::this_thread::sleep_for(std::chrono::milliseconds{2});
    const auto start = Clock::now();
    peer.publish("machines/saw-1/progress", report);
    const Received next = peer.next("machines/saw-1/job", [](const Json& each) { return each["state"] == "cut"; });
    job = next.json();
    return milliseconds_between(start, next.at);
}

double next_job_milliseconds(Peer& peer, OrderSource& orders, Daemon& daemon) {
    constexpr int rounds = 3;
    flood(peer, orders, 1);
    Json job = await_cut(peer);
    std::vector<double> times;
    for (int round = 0; round < rounds; ++round) {
        flood(peer, orders, benchmark_materials);
        settle(daemon.process());
        for (int plan = 0; plan < benchmark_materials; ++plan) {
            times.push_back(finish_plan(peer, job));
        }
    }
    return median(times);
}

void fill_history(const std::string& file) {
    { const SqliteStore creates{file}; }
    SQLite::Database database{file, SQLite::OPEN_READWRITE};
    database.exec(std::string{embedded::history_filling.front().second});
    database.exec(
        "UPDATE orders SET state = 'completed', reason = NULL WHERE state IN ('blocked', 'in_progress');"
        "UPDATE shop SET last_plan_id = (SELECT max(plan_id) FROM plans); DELETE FROM stock");
    sync();
}

struct Load {
    bool history = false;
    int open_orders = 0;
    std::string family = "near";
};

Speed daemon_speed(const Load& load) {
    const Broker broker;
    Peer peer{broker.port().number(), {.filters = {"receipts", "machines/saw-1/job"}}};
    Daemon daemon{broker.url(), benchmark_settings()};
    OrderSource orders;
    if (load.history) {
        fill_history(daemon.database());
    }
    daemon.start();
    flood(peer, orders, load.open_orders, load.family);

    Speed speed{.next_job_ms = next_job_milliseconds(peer, orders, daemon)};
    settle(daemon.process());
    speed.receipt_ms = receipt_milliseconds(peer, orders, round_trips);
    settle(daemon.process());
    const auto start = Clock::now();
    flood(peer, orders, burst_orders);
    speed.orders_per_second = burst_orders * 1000 / milliseconds_between(start, Clock::now());
    return speed;
}

struct Baseline {
    explicit Baseline(const std::string& kind)
        : client{{std::filesystem::read_symlink("/proc/self/exe"), "bare", kind, std::to_string(broker.port().number()),
                  folder / "bare.db"}} {
        client.wait_for_output("ready");
    }

    double orders_per_second() {
        const auto start = Clock::now();
        for (int sent = 1; sent <= burst_orders; ++sent) {
            peer.publish("orders/submit", sent < burst_orders ? orders.next() : "last");
        }
        return burst_orders * 1000 / milliseconds_between(start, peer.next("receipts").at);
    }

    double round_trip(int samples) { return receipt_milliseconds(peer, orders, samples); }

    TempFolder folder;
    Broker broker;
    Peer peer{broker.port().number(), {.filters = {"receipts"}}};
    OrderSource orders;
    Process client;
};

/// Prints each figure with its time as a multiple of the reference's.
bool print_row(const std::string& name, const Speed& speed, const Speed& reference, double most_intake_factor) {
    constexpr double most_latency_factor = 1.5;
    const double intake = reference.orders_per_second / speed.orders_per_second;
    const double receipt = speed.receipt_ms / reference.receipt_ms;
    const double next_job = speed.next_job_ms / reference.next_job_ms;
    const bool holds = intake <= most_intake_factor && std::max(receipt, next_job) <= most_latency_factor;
    fmt::print("| {} | {:.0f} ({:.2f}×) | {:.2f} ({:.2f}×) | {:.2f} ({:.2f}×) | {} |\n", name, speed.orders_per_second,
               intake, speed.receipt_ms, receipt, speed.next_job_ms, next_job, holds ? "met" : "missed");
    std::fflush(stdout);
    return holds;
}

}  // namespace

bool measure_speed(bool with_history, bool with_backlog) {
    const double echo = Baseline{"echo"}.round_trip(slow_round_trips);
    const double tuned = Baseline{"tuned"}.round_trip(round_trips);
    const Speed bare{Baseline{"store"}.orders_per_second(), echo, echo};
    fmt::print("| | intake, orders/s | order to receipt, ms | last progress to next job, ms | targets |\n");
    fmt::print("| --- | --- | --- | --- | --- |\n");
    fmt::print("| bare Paho | {:.0f} | {:.2f} | {:.2f} | |\n", bare.orders_per_second, echo, echo);
    fmt::print("| bare Paho, tuned, with a commit | | {:.2f} | {:.2f} | |\n", tuned, tuned);

    const Speed empty = daemon_speed({});
    bool holds = print_row("cutplan, new database", empty, bare, 2);
    if (with_history) {
        holds &= print_row("a million lines of history", daemon_speed({.history = true}), empty, 1.5);
    }
    if (with_backlog) {
        const Speed other = daemon_speed({.open_orders = 10'000, .family = "far"});
        holds &= print_row("10,000 orders open for another saw", other, empty, 1.5);
        const Speed same = daemon_speed({.open_orders = 10'000});
        holds &= print_row("10,000 orders open for this saw", same, empty, 1.5);
        // Just enough orders to fill every plan that is timed, which tells the plans' size from the backlog's.
        print_row("the same, against plans as large from 3,400 orders", same, daemon_speed({.open_orders = 3400}), 1.5);
    }
    return holds;
}

}  // namespace cutplan::test

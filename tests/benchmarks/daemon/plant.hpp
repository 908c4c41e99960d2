#pragma once

#include <algorithm>
#include <chrono>
#include <map>
#include <set>

#include "tests/benchmarks/daemon/benchmark.hpp"
#include "tests/support/daemon.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {

using Clock = std::chrono::steady_clock;

inline double seconds_between(Clock::time_point start, Clock::time_point end) {
    return std::chrono::duration<double>{end - start}.count();
}

inline const char* verdict(bool met) {
    return met ? "" : " **missed**";
}

class Samples {
public:
    void add(double value) { values_.insert(std::ranges::upper_bound(values_, value), value); }
    [[nodiscard]] double median() const { return values_.at(values_.size() / 2); }
    [[nodiscard]] double percentile_95() const { return values_.at(values_.size() * 95 / 100); }
    [[nodiscard]] double worst() const { return values_.at(values_.size() - 1); }

private:
    std::vector<double> values_;
};

/// A broker, the daemon under test, and the ERP system and ten controllers around it. Times are seconds.
class Plant {
public:
    enum class Watch { receipts, everything };

    explicit Plant(const BenchmarkOptions& options, Watch watch = Watch::everything);

    /// Sends new orders all at once, and returns the time to the last receipt.
    double flood(int count, bool dated = true);
    /// The time to its receipt, which must have that result.
    double request(const std::string& topic, const Json& message, const std::string& result);
    /// Takes in jobs and statuses until the condition holds. Throws if it never does.
    void listen_until(const std::function<bool()>& condition);
    /// Cuts the plan that a machine has, and returns the time from its last report to the next plan's job.
    double finish_plan(int machine);
    /// Lets every saw cut a pattern every 50 ms, with `each_round` between, until that returns false.
    /// Returns the longest time that a saw was without a job.
    double cut_while(const std::function<bool()>& each_round);
    /// Waits until the daemon has planned and published all that it is going to.
    void settle();

    [[nodiscard]] double processor_seconds() const;
    [[nodiscard]] double peak_megabytes() const;

    OrderSource orders;
    /// When each order was first seen with a `ready_at`, or completed.
    std::map<std::string, Clock::time_point> scheduled_at;
    std::set<std::string> completed;

private:
    struct Saw {
        Json job = Json::object();
        Clock::time_point job_at{};
        /// Whether that job has been cut.
        bool reported = false;

        [[nodiscard]] bool has_work() const { return !reported && job.value("state", "") == "cut"; }
    };

    void listen(std::chrono::milliseconds timeout);
    void report(int machine);

    Broker broker_;
    /// Three clients, so that no receipt or job queues behind statuses in the benchmark itself.
    Peer erp_;
    std::optional<Peer> floor_;
    std::optional<Peer> office_;
    Daemon files_;
    Process daemon_;
    std::map<int, Saw> saws_;
};

}  // namespace cutplan::test

#include "tests/benchmarks/daemon/plant.hpp"

#include <fmt/core.h>

#include <ctime>

namespace cutplan::test {
namespace {

using std::chrono::milliseconds;

void expect_result(const Received& receipt, const std::string& result) {
    if (receipt.payload.find('"' + result + '"') == std::string::npos) {
        throw std::runtime_error{"a request was not " + result + ": " + receipt.payload};
    }
}

}  // namespace

Plant::Plant(const BenchmarkOptions& options, Watch watch)
    : orders{options.workload},
      erp_{broker_.port().number(), {.filters = {"receipts"}}},
      files_{broker_.url(), benchmark_settings(options.workload)},
      daemon_{{options.program, "serve", "--config", files_.config()}} {
    daemon_.wait_for_output("connected to the broker");
    if (watch == Watch::everything) {
        floor_.emplace(broker_.port().number(), PeerOptions{.filters = {"machines/+/job"}});
        office_.emplace(broker_.port().number(), PeerOptions{.filters = {"orders/+/status"}});
    }
}

double Plant::flood(int count, bool dated) {
    const auto start = Clock::now();
    for (int sent = 0; sent < count; ++sent) {
        erp_.publish("orders/submit", orders.next(dated).dump());
    }
    auto end = start;
    for (int answered = 0; answered < count; ++answered) {
        const Received receipt = erp_.next("receipts");
        expect_result(receipt, "accepted");
        end = receipt.at;
    }
    return seconds_between(start, end);
}

double Plant::request(const std::string& topic, const Json& message, const std::string& result) {
    const std::string payload = message.dump();
    const auto start = Clock::now();
    erp_.publish(topic, payload);
    const Received receipt = erp_.next("receipts");
    expect_result(receipt, result);
    return seconds_between(start, receipt.at);
}

void Plant::listen(milliseconds timeout) {
    for (const Received& message : floor_->drain(timeout)) {
        Saw& saw = saws_[std::stoi(message.topic.substr(message.topic.find('-') + 1))];
        if (const Json job = message.json(); job != saw.job) {
            saw = {job, message.at};
        }
    }
    for (const Received& message : office_->drain()) {
        const Json status = message.json();
        const bool is_completed = status["state"] == "completed";
        if (is_completed || status.contains("ready_at")) {
            scheduled_at.try_emplace(status["order_id"], message.at);
        }
        if (is_completed) {
            completed.insert(status["order_id"].get<std::string>());
        }
    }
}

void Plant::listen_until(const std::function<bool()>& condition) {
    for (const auto deadline = Clock::now() + patience; !condition(); listen(milliseconds{5})) {
        if (Clock::now() > deadline) {
            const std::string log = daemon_.err();
            throw std::runtime_error{"the daemon stands still:\n" +
                                     log.substr(log.size() - std::min<std::size_t>(log.size(), 2000))};
        }
    }
}

void Plant::report(int machine) {
    saws_[machine].reported = true;
    floor_->publish(fmt::format("machines/saw-{}/progress", machine), done_message(saws_[machine].job));
}

double Plant::finish_plan(int machine) {
    const Saw& saw = saws_[machine];
    const auto has_work = [&saw] { return saw.has_work(); };
    for (listen_until(has_work); saw.job["seq"] != saw.job["of"]; listen_until(has_work)) {
        report(machine);
    }
    std::this_thread::sleep_for(milliseconds{100});
    const auto start = Clock::now();
    report(machine);
    listen_until(has_work);
    return seconds_between(start, saw.job_at);
}

double Plant::cut_while(const std::function<bool()>& each_round) {
    constexpr milliseconds for_each_pattern{50};
    std::map<int, Clock::time_point> reported_at;
    double longest = 0;
    do {
        listen({});
        const auto now = Clock::now();
        for (int machine = 0; machine < benchmark_machines; ++machine) {
            const Saw& saw = saws_[machine];
            Clock::time_point& since = reported_at.try_emplace(machine, now).first->second;
            longest = std::max(longest, seconds_between(since, saw.has_work() ? saw.job_at : now));
            if (saw.has_work()) {
                since = now;
                report(machine);
            }
        }
        std::this_thread::sleep_for(for_each_pattern);
    } while (each_round());
    return longest;
}

void Plant::settle() {
    constexpr milliseconds longer_than_batch_window{500};
    listen_until([&] {
        const double before = processor_seconds();
        std::this_thread::sleep_for(longer_than_batch_window);
        return processor_seconds() - before < 0.002;
    });
}

double Plant::processor_seconds() const {
    clockid_t clock{};
    timespec used{};
    if (clock_getcpuclockid(daemon_.pid(), &clock) != 0 || clock_gettime(clock, &used) != 0) {
        throw std::runtime_error{"the daemon has ended"};
    }
    return static_cast<double>(used.tv_sec) + static_cast<double>(used.tv_nsec) / 1e9;
}

double Plant::peak_megabytes() const {
    const std::string status = read_file(fmt::format("/proc/{}/status", daemon_.pid()));
    const std::string heading = "VmHWM:";
    return std::stod(status.substr(status.find(heading) + heading.size())) * 1024 / 1e6;
}

}  // namespace cutplan::test

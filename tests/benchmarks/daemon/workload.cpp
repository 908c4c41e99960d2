#include "tests/benchmarks/daemon/workload.hpp"

#include <fmt/core.h>

namespace cutplan::test {

std::string benchmark_settings() {
    std::string settings = "[planning]\ntime_limit = 0.05\n[http]\nlisten = '127.0.0.1:0'\n";
    for (const std::string family : {"near", "far"}) {
        settings += fmt::format("[[machines]]\nid = 'saw-{}'\nkerf = 3\nmaterials = ['{}-*']\n",
                                family == "near" ? 1 : 2, family);
        for (int material = 0; material < benchmark_materials; ++material) {
            settings += fmt::format("[[stock]]\nmaterial = '{}-{}'\nlength = 6000\n", family, material);
        }
    }
    return settings;
}

std::string OrderSource::next(const std::string& family) {
    std::string lines;
    for (int line = 1; line <= 3; ++line) {
        const auto length = 400 + random_() % 40 * 47;
        lines += fmt::format(R"({}{{"id": "{}0", "length": {}, "quantity": {}}})", line == 1 ? "" : ", ", line, length,
                             1 + random_() % 8);
    }
    ++made_;
    return fmt::format(R"({{"order_id": "SO-{:07}", "material": "{}-{}", "lines": [{}]}})", made_, family,
                       made_ % benchmark_materials, lines);
}

void flood(Peer& peer, OrderSource& orders, int count, const std::string& family) {
    for (int sent = 0; sent < count; ++sent) {
        peer.publish("orders/submit", orders.next(family));
    }
    for (int answered = 0; answered < count; ++answered) {
        if (const Received receipt = peer.next("receipts"); receipt.payload.find("accepted") == std::string::npos) {
            throw std::runtime_error{"an order was not accepted: " + receipt.payload};
        }
    }
}

std::chrono::nanoseconds processor_time(const Process& process) {
    std::chrono::nanoseconds total{};
    for (const auto& thread : std::filesystem::directory_iterator{fmt::format("/proc/{}/task", process.pid())}) {
        total += std::chrono::nanoseconds{std::atoll(read_file(thread.path() / "schedstat").c_str())};
    }
    return total;
}

double resident_megabytes(const Process& process) {
    const std::string status = read_file(fmt::format("/proc/{}/status", process.pid()));
    const std::string heading = "VmRSS:";
    return std::stod(status.substr(status.find(heading) + heading.size())) * 1024 / 1e6;
}

void settle(const Process& daemon) {
    constexpr std::chrono::milliseconds longer_than_batch_window{250};
    for (std::chrono::nanoseconds used = std::chrono::seconds{1}; abs(used) > std::chrono::microseconds{500};) {
        used = -processor_time(daemon);
        std::this_thread::sleep_for(longer_than_batch_window);
        used += processor_time(daemon);
    }
}

}  // namespace cutplan::test

#include <SQLiteCpp/SQLiteCpp.h>
#include <fmt/core.h>
#include <mqtt/async_client.h>
#include <unistd.h>

#include <iostream>

#include "tests/benchmarks/daemon/benchmark.hpp"
#include "tests/benchmarks/daemon/plant.hpp"

namespace cutplan::test {
namespace {

double bare_seconds(const Workload& workload, int orders) {
    const TempFolder folder;
    const Broker broker;
    Peer peer{broker.port().number(), {.filters = {"receipts"}}};
    Process client{{std::filesystem::read_symlink("/proc/self/exe"), "--bare-client",
                    std::to_string(broker.port().number()), folder / "bare.db"}};
    client.wait_for_output("ready");
    OrderSource source{workload};
    const auto start = Clock::now();
    for (int sent = 1; sent <= orders; ++sent) {
        peer.publish("orders/submit", sent < orders ? source.next().dump() : "last");
    }
    return seconds_between(start, peer.next("receipts").at);
}

}  // namespace

void run_bare_client(std::uint16_t port, const std::string& database) {
    SQLite::Database rows{database, SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE};
    rows.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE messages (payload TEXT)");
    SQLite::Statement insert{rows, "INSERT INTO messages VALUES (?)"};

    mqtt::async_client client{"tcp://127.0.0.1:" + std::to_string(port), "bare"};
    client.set_message_callback([&](const mqtt::const_message_ptr& message) {
        insert.bind(1, message->get_payload_str());
        insert.exec();
        insert.reset();
        if (message->get_payload_str() == "last") {
            client.publish("cutplan/v1/receipts", message->get_payload_str(), 1, false);
        }
    });
    client.connect()->wait();
    client.subscribe("cutplan/v1/orders/submit", 1)->wait();
    std::cout << "ready" << std::endl;
    while (true) {
        pause();
    }
}

bool measure_intake(const BenchmarkOptions& options) {
    constexpr double most_factor = 4;
    const int orders = options.orders / 5;
    Samples bare;
    Samples daemon;
    for (int round = 0; round < 3; ++round) {
        bare.add(bare_seconds(options.workload, orders));
        daemon.add(Plant{options, Plant::Watch::receipts}.flood(orders));
    }
    const double factor = daemon.median() / bare.median();
    fmt::print("| {} orders at once | orders/s | time against bare Paho | target |\n| --- | ---: | ---: | ---: |\n",
               orders);
    fmt::print("| bare Paho with one commit | {:.0f} | | |\n", orders / bare.median());
    fmt::print("| cutplan | {:.0f} | {:.2f}× | {}×{} |\n", orders / daemon.median(), factor, most_factor,
               verdict(factor <= most_factor));
    return factor <= most_factor;
}

}  // namespace cutplan::test

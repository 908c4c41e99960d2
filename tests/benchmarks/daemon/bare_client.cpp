#include <SQLiteCpp/SQLiteCpp.h>
#include <mqtt/async_client.h>
#include <unistd.h>

#include <iostream>

#include "adapters/mqtt/broker_socket.hpp"
#include "tests/benchmarks/daemon/benchmark.hpp"

namespace cutplan::test {

void run_bare_client(const std::string& kind, std::uint16_t port, const std::string& database) {
    SQLite::Database rows{database, SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE};
    rows.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE messages (payload TEXT)");
    SQLite::Statement insert{rows, "INSERT INTO messages VALUES (?)"};

    mqtt::async_client client{"tcp://127.0.0.1:" + std::to_string(port), "bare"};
    client.set_message_callback([&](const mqtt::const_message_ptr& message) {
        if (kind != "echo") {
            insert.bind(1, message->get_payload_str());
            insert.exec();
            insert.reset();
        }
        if (kind != "store" || message->get_payload_str() == "last") {
            client.publish("cutplan/v1/receipts", message->get_payload_str(), 1, false);
        }
    });
    client.connect()->wait();
    client.subscribe("cutplan/v1/orders/submit", 1)->wait();
    const BrokerSocket socket = kind == "tuned" ? BrokerSocket{port} : BrokerSocket{};
    std::cout << "ready" << std::endl;
    while (true) {
        pause();
    }
}

}  // namespace cutplan::test

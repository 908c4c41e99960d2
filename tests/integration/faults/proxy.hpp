#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <thread>
#include <vector>

#include "tests/support/port.hpp"

namespace cutplan::test {

/// An MQTT packet on its way.
struct Packet {
    enum class Type { connack = 2, publish = 3, subscribe = 8, suback = 9, ping = 12 };

    std::string bytes{};
    bool to_client = false;
    /// Later packets overtake it meanwhile.
    std::chrono::milliseconds delay{};

    [[nodiscard]] Type type() const { return static_cast<Type>(static_cast<std::uint8_t>(bytes.front()) >> 4U); }
    [[nodiscard]] bool is_retained() const { return type() == Type::publish && (bytes.front() & 1) != 0; }
};

/// A loopback relay to one of the test's own servers, whose open links can be cut. New links always work.
class Proxy {
public:
    /// Runs on the proxy's thread, and may change or delay the packet.
    using Meddle = std::function<void(Packet&)>;

    explicit Proxy(
        const Port& server, Meddle meddle = [](Packet&) {});
    ~Proxy();

    [[nodiscard]] std::string url() const { return "tcp://127.0.0.1:" + std::to_string(port_.number()); }

    void drop_links() { inflict(Fault::drop); }
    /// The links stay open, and pass nothing more, not even their end: a pulled cable.
    void silence_links() { inflict(Fault::silence); }

private:
    enum class Fault { none, drop, silence };
    /// One direction of a link.
    struct Lane {
        int from = -1;
        int to = -1;
        bool to_client = false;
        std::string unread{};
        std::multimap<std::chrono::steady_clock::time_point, std::string> waiting{};
    };
    struct Link {
        Lane up{};
        Lane down{};
        bool silent = false;
    };

    bool pass_on(Lane& lane);
    void inflict(Fault fault);
    void relay(const std::stop_token& stop);
    void relay_once();

    const Port& server_;
    Meddle meddle_;
    Port port_;
    int listener_;
    std::vector<Link> links_;
    std::atomic<Fault> fault_ = Fault::none;
    std::jthread thread_;
};

/// Plays a broker that refuses every subscription whose filter holds one of these texts.
Proxy::Meddle refusing_subscriptions(std::vector<std::string> texts);

}  // namespace cutplan::test

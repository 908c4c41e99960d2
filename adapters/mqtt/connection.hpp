#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "adapters/mqtt/connack.hpp"
#include "adapters/mqtt/mqtt_client.hpp"

namespace cutplan {

/// One connection to the broker, and the only code that calls Paho. It is never reused: a Paho client that reconnects
/// sends its old messages again, among them outdated ones and the one that the broker closed the connection over.
/// Use it from one thread, holding no lock that the handlers take: they run under Paho's process-wide mutex.
class Connection {
public:
    struct Handlers {
        /// The broker has answered the last `connect` or `subscribe`, and agreed.
        std::function<void()> on_agreed{};
        /// The connection is over, or never came about. May be called more than once.
        std::function<void(const std::string& cause)> on_ended{};
        /// The broker has answered the publish with this ticket.
        std::function<void(const void* ticket, const Delivery&)> on_answer{};
    };

    /// Call it before the first connection is made.
    static void prepare_process();

    Connection(const BrokerSettings& settings, const MqttSession& session, Handlers handlers);
    ~Connection();
    Connection(const Connection&) = delete;
    Connection& operator=(const Connection&) = delete;

    // These four return at once. They throw if the connection is over.
    void connect();
    /// Call it once `connect` is agreed, even with no filters.
    void subscribe();
    void publish(const MqttMessage& message, void* ticket);
    void ask_for_retained(const std::string& filter);

    /// Once `connect` is agreed.
    [[nodiscard]] const Connack& connack() const;
    /// Once `subscribe` is agreed.
    [[nodiscard]] const Agreement& agreement() const;
    /// Why the broker would close the connection over this message, going by the limit that it announced.
    [[nodiscard]] std::optional<std::string> exceeds_limit(const MqttMessage& message) const;

    /// Says goodbye, so that the broker does not publish the will. No handler runs after it returns.
    void close();

private:
    class Paho;
    std::unique_ptr<Paho> paho_;
};

}  // namespace cutplan

#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "adapters/mqtt/broker_settings.hpp"

namespace cutplan {

struct MqttMessage {
    std::string topic{};
    std::string payload{};
    /// On a message that arrives: the broker had kept it from before the subscription.
    bool retained = false;
};

/// How a publish ended.
struct Delivery {
    enum class Outcome {
        acknowledged,
        /// The broker will not take it: too large, or denied by an ACL.
        refused,
        /// A retained message whose connection ended. It is not sent again, as it may be out of date by then.
        interrupted
    };
    Outcome outcome = Outcome::acknowledged;
    std::string cause{};
};

/// What a client does on every connection. The handlers run on the client's threads. They may call `publish`, but must
/// not throw, and must not wait for the client.
struct MqttSession {
    /// With an id the broker keeps the session, and queues messages while we are away. Empty: a passing session.
    std::string client_id{};
    /// Subscribed with QoS 1 after every connect.
    std::vector<std::string> filters{};
    /// What the broker retains under these arrives before `on_connected`, if it allows us to read them.
    std::vector<std::string> retained_filters{};
    /// The broker publishes it if we vanish; `stop` publishes it too.
    std::optional<MqttMessage> will{};
    /// Returning acknowledges the message, so store it first. All MQTT traffic of the process waits meanwhile.
    std::function<void(const MqttMessage&)> on_message{};
    /// After every connect, once the subscriptions stand.
    std::function<void()> on_connected{};
    /// After every lost connection and every failed attempt.
    std::function<void(const std::string& cause)> on_disconnected{};
};

/// A QoS 1 client that connects in the background, and again whenever the connection ends. Safe to use from any thread.
class MqttClient {
public:
    using OnDelivery = std::function<void(const Delivery&)>;

    /// Throws InputError for settings that can never work. A broker that is down is no error.
    MqttClient(BrokerSettings settings, MqttSession session);
    ~MqttClient();
    MqttClient(const MqttClient&) = delete;
    MqttClient& operator=(const MqttClient&) = delete;

    /// Queues the message and returns at once, also while offline. Messages go out in order. One that is not retained
    /// is sent again after a lost connection.
    void publish(MqttMessage message, OnDelivery on_delivery = {});

    [[nodiscard]] bool connected() const;
    /// False if the time ran out first.
    bool wait_until_connected(std::chrono::milliseconds timeout);
    /// Why the last connection or attempt ended; empty while connected.
    [[nodiscard]] std::string last_failure() const;

    /// If connected, spends up to `patience` on what is queued and on the will; then disconnects.
    /// No handler runs after it returns.
    void stop(std::chrono::milliseconds patience = std::chrono::seconds{2});

private:
    class Worker;
    std::unique_ptr<Worker> worker_;
};

}  // namespace cutplan

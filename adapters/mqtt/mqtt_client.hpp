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
    /// Refused for this message alone, and not for its topic.
    bool is_too_large = false;
};

/// How a connection came about.
struct Agreement {
    std::string url{};
    /// The broker had kept our session, and so what was sent to us meanwhile.
    bool session_present = false;
    /// Those of `optional_filters` and `watched_filters`.
    std::vector<std::string> refused_filters{};
    /// Where the broker grants less than was asked, in words for the log.
    std::vector<std::string> shortfalls{};
};

/// What a client does on every connection. The handlers run on the client's threads. They may call `publish`, but must
/// not throw, and must not wait for the client.
struct MqttSession {
    /// With an id the broker keeps the session, and queues messages while we are away. Empty: a passing session.
    std::string client_id{};
    /// Subscribed with QoS 1 after every connect. A refusal ends the connection.
    std::vector<std::string> filters{};
    /// The same, but the broker may refuse them.
    std::vector<std::string> optional_filters{};
    /// Subscribed first, in this order, and may be refused. With QoS 0, so that their messages are not kept for us and
    /// do not wait behind those that were.
    std::vector<std::string> watched_filters{};
    /// The broker publishes it if we vanish; `stop` publishes it too.
    std::optional<MqttMessage> will{};
    /// Returning acknowledges the message, so store it first. All MQTT traffic of the process waits meanwhile.
    std::function<void(const MqttMessage&)> on_message{};
    /// After every connect, once the subscriptions stand.
    std::function<void()> on_connected{};
    /// After every lost connection and every failed attempt.
    std::function<void(const std::string& cause)> on_disconnected{};
    /// Just before each `on_connected`.
    std::function<void(const Agreement&)> on_agreement{};
};

/// A QoS 1 client that connects in the background, and again whenever the connection ends. Safe to use from any thread.
class MqttClient {
public:
    using OnDelivery = std::function<void(const Delivery&)>;

    /// Throws InputError for settings that can never work. A broker that is down is no error.
    MqttClient(const BrokerSettings& settings, MqttSession session);
    ~MqttClient();
    MqttClient(const MqttClient&) = delete;
    MqttClient& operator=(const MqttClient&) = delete;

    /// Queues the message and returns at once, also while offline. Messages go out in order. One that is not retained
    /// is sent again after a lost connection.
    void publish(MqttMessage message, OnDelivery on_delivery = {});

    /// Subscribes to one of `watched_filters` again, so that the broker sends what it now retains there.
    void ask_for_retained(std::string filter);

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

#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <string>

#include "adapters/mqtt/mqtt_client.hpp"

namespace cutplan {

/// Under MQTT 3.1.1 a broker refuses a message by closing the connection, and sending it again would loop for ever.
/// So what was in flight at the end of a connection is next sent alone, and is barred for a while if it ends that
/// connection, and the one after, too. Some brokers close it after saying that they refuse; that bars a message at
/// once.
class SuspectTopics {
public:
    using Clock = std::chrono::steady_clock;

    void connection_ended_with(const MqttMessage& message, bool alone, Clock::time_point now);
    void connection_ended(Clock::time_point now);
    void acknowledged(const MqttMessage& message);
    void refused(const MqttMessage& message) { last_refused_ = message; }

    [[nodiscard]] bool must_go_alone(const MqttMessage& message) const;
    [[nodiscard]] bool is_barred(const MqttMessage& message, Clock::time_point now) const;

private:
    struct Suspect {
        /// Smaller messages on the topic are not under suspicion.
        std::size_t bytes = 0;
        int strikes = 0;
        Clock::time_point barred_until{};
    };
    std::map<std::string, Suspect> suspects_;
    /// Set while the broker's latest answer is a refusal.
    std::optional<MqttMessage> last_refused_;
};

}  // namespace cutplan

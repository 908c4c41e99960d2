#pragma once

#include <chrono>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>

#include "adapters/mqtt/broker_settings.hpp"

namespace cutplan {

/// What a broker announces as it accepts a connection. The defaults are what silence means.
struct Connack {
    bool session_present = false;
    std::size_t receive_maximum = std::numeric_limits<std::size_t>::max();
    std::size_t largest_packet = std::numeric_limits<std::size_t>::max();
    std::optional<std::chrono::seconds> keep_alive{};
    std::optional<std::chrono::seconds> session_expiry{};
    bool takes_qos_1 = true;
    bool retains = true;

    /// Why cutplan cannot work with this broker.
    [[nodiscard]] std::optional<std::string> obstacle() const;
};

/// An MQTT 5 reason code in words.
std::string reason_text(int reason);

/// `code` is that of the CONNACK, or negative if none came.
std::string connect_failure_text(int code, MqttProtocol protocol);

}  // namespace cutplan

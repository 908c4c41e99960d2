#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include "adapters/config/config.hpp"
#include "adapters/mqtt/mqtt_client.hpp"

namespace cutplan {

/// What a client command is told about its broker. An empty text was not given.
struct LinkFlags {
    ConfigFlags config{};
    std::string username{};
    std::string password_file{};
    std::string ca_file{};
    std::string cert_file{};
    std::string key_file{};
    std::string protocol{};
};

/// The configuration, with the flags in place of what they override.
Config load_client_config(const LinkFlags& flags);

/// One line on standard error.
void tell_user(const std::string& text);

struct LinkEvent {
    enum class Kind { connected, disconnected, message, refused };
    Kind kind = Kind::message;
    MqttMessage message{};
    /// Why the connection ended, or the broker refused what we published.
    std::string cause{};
};

/// A broker connection for a command that runs on one thread: whatever happens on it waits to be collected.
class Link {
public:
    using Clock = std::chrono::steady_clock;
    using Keep = std::function<void(const MqttMessage&)>;

    /// With a `client_id` the broker keeps the session. `keep` sees each message before the broker counts it delivered.
    Link(const BrokerSettings& broker, std::vector<std::string> filters, std::string client_id = {}, Keep keep = {});

    void publish(std::string topic, std::string payload);
    /// What has happened since the last call. If nothing has, waits for it up to `deadline`.
    std::vector<LinkEvent> events(Clock::time_point deadline);
    /// Drops what is still unsent.
    void abandon() { client_.stop({}); }

private:
    void post(LinkEvent event);

    std::mutex mutex_;
    std::condition_variable posted_;
    std::vector<LinkEvent> events_;
    /// Last, so that its threads end first.
    MqttClient client_;
};

}  // namespace cutplan

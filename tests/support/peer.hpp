#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

namespace cutplan::test {

struct Received {
    /// Without the peer's prefix, if it starts with that.
    std::string topic{};
    std::string payload{};
    bool retained = false;
    std::chrono::steady_clock::time_point at{};

    /// Null for an empty payload.
    [[nodiscard]] nlohmann::json json() const;
};

struct PeerOptions {
    /// Stands before every topic and filter that the peer is given. One that starts with `/` is taken from the root
    /// instead, without that slash.
    std::string prefix = "cutplan/v1/";
    std::vector<std::string> filters{"#"};
    /// With an id the broker keeps the session.
    std::string client_id{};
    std::string username{};
    std::string password{};
    /// Turns TLS on.
    std::string ca_file{};
    std::string cert_file{};
    std::string key_file{};
};

/// An MQTT 3.1.1 client that plays the ERP system or a controller, and records all that it receives. It is built on
/// libmosquitto, so it shares no fault with the product's client. It connects again by itself.
class Peer {
public:
    using Match = std::function<bool(const nlohmann::json&)>;

    /// Returns once it is connected and subscribed.
    explicit Peer(std::uint16_t port, PeerOptions options = {});
    ~Peer();
    Peer(const Peer&) = delete;
    Peer& operator=(const Peer&) = delete;

    /// QoS 1. Returns at once.
    void publish(const std::string& topic, const std::string& payload, bool retained = false);
    /// Waits until it is connected, and the broker has acknowledged every publish.
    void flush();

    /// Waits for a message that matches, later than the last one that was returned for this same filter.
    Received next(const std::string& filter, const Match& match = {});
    /// Its JSON, for the next message that has every key and value of the JSON object `fields`.
    nlohmann::json await(const std::string& filter, const std::string& fields = "{}");
    /// Publishes, and returns the next receipt.
    nlohmann::json request(const std::string& topic, const std::string& payload);

    /// Everything so far.
    [[nodiscard]] std::vector<Received> received(const std::string& filter = "#") const;
    /// Hands over everything so far and forgets it. If there is nothing, waits up to `timeout` for something.
    std::vector<Received> drain(std::chrono::milliseconds timeout = {});

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace cutplan::test

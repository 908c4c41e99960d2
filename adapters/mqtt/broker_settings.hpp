#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cutplan {

enum class MqttProtocol { v5, v3_1_1 };

/// How to reach a broker and prove who we are. An empty text or path is not set.
struct BrokerSettings {
    std::string url = "tcp://127.0.0.1:1883";
    std::string username{};
    /// Without it, the systemd credential `cutplan.password` is used if there is one.
    std::filesystem::path password_file{};
    /// Without it, the system's certificate authorities are trusted.
    std::filesystem::path ca_file{};
    std::filesystem::path cert_file{};
    std::filesystem::path key_file{};
    MqttProtocol protocol = MqttProtocol::v5;
    /// A silent link is given up after about twice this time.
    std::chrono::seconds keep_alive{15};
    /// Further nodes of the same cluster, tried in turn after `url`.
    std::vector<std::string> other_urls{};

    [[nodiscard]] std::vector<std::string> all_urls() const;
    /// For people: all of them, with commas.
    [[nodiscard]] std::string urls_text() const;
};

struct BrokerAddress {
    bool tls = false;
    /// An IPv6 address keeps its brackets.
    std::string host{};
    std::uint16_t port = 0;

    [[nodiscard]] std::string host_and_port() const { return host + ":" + std::to_string(port); }
};

/// Reads `tcp://` or `mqtt://`, `ssl://`, `tls://` or `mqtts://`, or a bare `HOST[:PORT]`.
/// Throws InputError with an empty path; it never repeats the URL, which might hold a password.
BrokerAddress parse_broker_url(std::string_view url);

/// The first line of the password file or credential, if there is one. Throws InputError if it cannot be read.
std::optional<std::string> read_password(const BrokerSettings& settings);

/// Throws InputError for a bad URL, a file that cannot be read, or certificates on a URL without TLS.
void check_broker_settings(const BrokerSettings& settings);

}  // namespace cutplan

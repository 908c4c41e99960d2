#pragma once

#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <string>

#include "tests/support/port.hpp"
#include "tests/support/wait.hpp"

namespace cutplan::test {

/// Watches a daemon's page, as a monitoring system would.
class Monitor {
public:
    /// For the daemon's configuration.
    [[nodiscard]] std::string table() const {
        return "\n[http]\nlisten = '127.0.0.1:" + std::to_string(port_.number()) + "'\n";
    }

    /// The whole response; empty if nobody listens.
    [[nodiscard]] std::string get(const std::string& target) const {
        const int link = port_.connect();
        const std::string request = "GET " + target + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n";
        std::string response;
        std::array<char, 4096> block{};
        for (ssize_t bytes = send(link, request.data(), request.size(), MSG_NOSIGNAL); bytes > 0;) {
            bytes = recv(link, block.data(), block.size(), 0);
            response.append(block.data(), bytes > 0 ? static_cast<std::size_t>(bytes) : 0);
        }
        close(link);
        return response;
    }

    [[nodiscard]] bool is_healthy() const { return get("/healthz").starts_with("HTTP/1.1 200"); }
    [[nodiscard]] bool sees_health() const {
        return eventually([this] { return is_healthy(); });
    }
    [[nodiscard]] bool sees_failure(const std::string& cause) const {
        return eventually([&] {
            const std::string response = get("/healthz");
            return response.starts_with("HTTP/1.1 503") && response.find(cause) != std::string::npos;
        });
    }

private:
    Port port_;
};

}  // namespace cutplan::test

#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <string>

#include "adapters/http/server/exchange.hpp"

namespace cutplan::http {

struct ServerLimits {
    std::size_t connections = 128;
    std::uint32_t header_bytes = 16 * 1024;
    /// Of all requests that are being read or answered.
    std::size_t body_bytes = std::size_t{64} << 20U;
    /// For a request's head to arrive, for each 64 KiB of its body, and for the reply to be taken.
    std::chrono::milliseconds patience = std::chrono::seconds{10};
    std::chrono::milliseconds time_to_answer = std::chrono::seconds{60};
};

/// PEM files. Empty: no TLS.
struct Certificate {
    std::filesystem::path chain{};
    std::filesystem::path key{};
};

/// Throws InputError unless the files can be read and belong together.
void check_certificate(const Certificate& certificate);

/// A small HTTP/1.1 server. Its threads have a low priority, so that the daemon's own work comes first.
class Server {
public:
    /// Throws InputError for a malformed address or a bad certificate, std::runtime_error if it cannot listen there.
    Server(const std::string& listen, Handler handler, const Certificate& certificate = {}, ServerLimits limits = {});
    ~Server();

    /// For connections from now on. Throws InputError for a bad one, and keeps the old.
    void use(const Certificate& certificate);
    [[nodiscard]] std::string url() const;

private:
    class Listener;
    std::unique_ptr<Listener> listener_;
};

}  // namespace cutplan::http

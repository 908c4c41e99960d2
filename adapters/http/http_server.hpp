#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace cutplan::http {

struct Reply {
    unsigned status = 200;
    std::string content_type = "text/plain; charset=utf-8";
    std::string body{};
    /// The content security policy.
    std::string_view policy = "default-src 'none'; frame-ancestors 'none'";
};

/// Both get the target of a GET request, such as `/api/orders?search=PO`.
struct Handlers {
    /// Answers what needs no waiting, or declines. Runs on the sockets' thread.
    std::function<std::optional<Reply>(std::string_view)> at_once;
    /// Answers the rest, one request at a time, on a second thread.
    std::function<Reply(std::string_view)> in_turn;
};

struct ServerLimits {
    std::size_t connections = 64;
    std::uint32_t header_bytes = 16 * 1024;
    /// For a whole request to arrive, and again for its reply to be taken.
    std::chrono::milliseconds patience = std::chrono::seconds{10};
};

/// A small read-only HTTP/1.1 server. Its threads have a low priority, so that the daemon's own work comes first.
class Server {
public:
    Server(const std::string& listen, Handlers handlers, ServerLimits limits = {});
    ~Server();

    [[nodiscard]] std::string url() const;

private:
    class Listener;
    std::unique_ptr<Listener> listener_;
};

}  // namespace cutplan::http

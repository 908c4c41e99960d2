#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace cutplan::http {

/// A request without its body.
struct Request {
    /// `HEAD` reads as `GET`; the server leaves the reply's body out.
    std::string method{};
    /// Such as `/api/orders?search=PO`, also where it came with a scheme and a host.
    std::string target{};
    /// In lower case, with any port: the target's own, or else the `Host` header's.
    std::string host{};
    /// By their names in lower case.
    std::map<std::string, std::string, std::less<>> headers{};
    /// The client's IP address.
    std::string client{};
    bool over_tls = false;

    /// Empty if there is none.
    [[nodiscard]] std::string_view header(std::string_view name) const {
        const auto found = headers.find(name);
        return found == headers.end() ? std::string_view{} : found->second;
    }
};

struct Reply {
    unsigned status = 200;
    std::string content_type = "text/plain; charset=utf-8";
    std::string body{};
    /// The content security policy.
    std::string_view policy = "default-src 'none'; frame-ancestors 'none'";
    std::vector<std::pair<std::string, std::string>> headers{};
};

inline Reply refusal(unsigned status, std::string why) {
    return {.status = status, .body = std::move(why) + '\n'};
}

/// Each lane is a thread that answers one request at a time, so that no kind of request waits for another kind.
enum class Lane : unsigned char { look_ups, logins, machines, planning };
inline constexpr std::size_t lane_count = 4;

/// An answer that takes time, or needs the request's body.
struct Work {
    Lane lane = Lane::look_ups;
    /// A longer body is refused unread.
    std::size_t most_body_bytes = 0;
    std::function<Reply(std::string body)> answer{};
};

/// Decides on a request before its body is read. Runs on the sockets' thread, so it must be quick.
using Handler = std::function<std::variant<Reply, Work>(const Request&)>;

}  // namespace cutplan::http

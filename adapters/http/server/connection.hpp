#pragma once

#include <array>
#include <atomic>
#include <boost/asio/io_context.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>

#include "adapters/http/server/transport.hpp"

namespace cutplan::http {

/// What all connections share. Members are destroyed from the last up: queued requests go before their sockets' loop.
struct Services {
    Handler handler;
    ServerLimits limits;
    /// Set aside for the bodies of the requests in hand.
    std::size_t body_bytes = 0;
    boost::asio::io_context sockets{1};
    std::array<boost::asio::io_context, lane_count> lanes{};
};

/// Reads one client's requests and writes their replies, on the sockets' thread.
class Connection : public std::enable_shared_from_this<Connection> {
public:
    Connection(Tcp::socket socket, TlsContext tls, Services& services)
        : services_{services}, transport_{std::move(socket), std::move(tls)}, deadline_{services.sockets} {}

    void start();
    void close();

    [[nodiscard]] bool closed() const { return closed_; }
    [[nodiscard]] auto expiry() const { return deadline_.expiry(); }

private:
    using Step = void (Connection::*)();

    /// A handler that goes on with `step`, or closes the connection after an error.
    Transport::Done then(Step step);
    void allow(std::chrono::milliseconds time);
    void begin_request();
    void parse();
    void read_more();
    /// Returns whether the body is to be read now.
    bool admit();
    void hand_over();
    void refuse_long_body();
    void write(const Reply& reply);
    void written();
    void drain();

    Services& services_;
    Transport transport_;
    boost::asio::steady_timer deadline_;
    boost::beast::flat_buffer input_;
    std::optional<boost::beast::http::request_parser<boost::beast::http::string_body>> parser_;
    std::optional<Work> work_;
    std::string output_;
    std::size_t body_bytes_ = 0;
    std::size_t read_since_deadline_ = 0;
    std::size_t drained_ = 0;
    bool keep_alive_ = false;
    std::atomic<bool> closed_ = false;
};

}  // namespace cutplan::http

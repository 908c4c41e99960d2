#include "adapters/http/http_server.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/empty_body.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/read.hpp>
#include <charconv>
#include <thread>
#include <vector>

#include "core/model/input_error.hpp"

namespace cutplan::http {
namespace {

namespace asio = boost::asio;
namespace wire = boost::beast::http;
using boost::system::error_code;
using Tcp = asio::ip::tcp;

Tcp::endpoint parse_endpoint(const std::string& listen) {
    const std::size_t colon = listen.rfind(':');
    if (colon != std::string::npos) {
        std::string host = listen.substr(0, colon);
        if (host.starts_with('[') && host.ends_with(']')) {
            host = host.substr(1, host.size() - 2);
        }
        error_code bad_host;
        const auto address = asio::ip::make_address(host == "localhost" ? "127.0.0.1" : host, bad_host);
        std::uint16_t port = 0;
        const char* end = listen.data() + listen.size();
        const auto parsed = std::from_chars(listen.data() + colon + 1, end, port);
        if (!bad_host && parsed.ec == std::errc{} && parsed.ptr == end) {
            return {address, port};
        }
    }
    throw InputError{"invalid_value", "http.listen",
                     fmt::format("\"{}\" is not an IP address and a port, such as \"127.0.0.1:8080\"", listen)};
}

Reply refusal(unsigned status, std::string why) {
    return {.status = status, .body = std::move(why) + '\n'};
}

std::string head_of(const Reply& reply, bool keep_alive) {
    const auto reason = wire::obsolete_reason(wire::int_to_status(reply.status));
    return fmt::format(
        "HTTP/1.1 {} {}\r\nContent-Type: {}\r\nContent-Length: {}\r\nContent-Security-Policy: {}\r\n"
        "X-Content-Type-Options: nosniff\r\nReferrer-Policy: no-referrer\r\nCache-Control: no-store\r\n"
        "Allow: GET, HEAD\r\nConnection: {}\r\n\r\n",
        reply.status, std::string_view{reason.data(), reason.size()}, reply.content_type, reply.body.size(),
        reply.policy, keep_alive ? "keep-alive" : "close");
}

template <typename Handler>
auto guarded(const Handler& handler, std::string_view target) -> decltype(handler(target)) {
    try {
        return handler(target);
    } catch (const std::exception& error) {
        return refusal(500, error.what());
    }
}

}  // namespace

/// What all connections share. Members are destroyed from the last up: queued requests go before their sockets' loop.
struct Services {
    Handlers handlers;
    ServerLimits limits;
    asio::io_context sockets{1};
    asio::io_context turns{1};
};

class Connection : public std::enable_shared_from_this<Connection> {
public:
    Connection(Tcp::socket socket, Services& services)
        : services_{services}, socket_{std::move(socket)}, deadline_{services.sockets} {}

    void read() {
        parser_.emplace();
        parser_->header_limit(services_.limits.header_bytes);
        restart_deadline();
        wire::async_read_header(socket_, buffer_, *parser_,
                                [self = shared_from_this()](error_code error, std::size_t) { self->answer(error); });
    }

    void close() {
        closed_ = true;
        error_code ignored;
        socket_.close(ignored);
        deadline_.cancel();
    }

    [[nodiscard]] bool closed() const { return closed_; }
    [[nodiscard]] auto expiry() const { return deadline_.expiry(); }

private:
    void restart_deadline() {
        deadline_.expires_after(services_.limits.patience);
        deadline_.async_wait([self = shared_from_this()](error_code cancelled) {
            if (!cancelled) {
                self->close();
            }
        });
    }

    void answer(error_code error) {
        keep_alive_ = head_only_ = false;
        if (error == wire::error::header_limit) {
            return write(refusal(431, "The request is too large."));
        }
        if (error && error != wire::error::body_limit) {
            const bool malformed = error != wire::error::end_of_stream &&
                                   error.category() == make_error_code(wire::error::bad_method).category();
            return malformed ? write(refusal(400, "This is not an HTTP request.")) : close();
        }
        const auto& request = parser_->get();
        head_only_ = request.method() == wire::verb::head;
        if (!head_only_ && request.method() != wire::verb::get) {
            return write(refusal(405, "This page is read-only."));
        }
        if (!parser_->is_done()) {
            return write(refusal(413, "A request must have no body."));
        }
        keep_alive_ = request.keep_alive();
        std::string target{request.target().data(), request.target().size()};
        if (std::optional<Reply> reply = guarded(services_.handlers.at_once, target)) {
            return write(std::move(*reply));
        }
        answer_in_turn(std::move(target));
    }

    void answer_in_turn(std::string target) {
        restart_deadline();
        asio::post(services_.turns, [self = shared_from_this(), target = std::move(target)]() mutable {
            if (self->closed()) {
                return;
            }
            Services& services = self->services_;
            Reply reply = guarded(services.handlers.in_turn, target);
            asio::post(services.sockets,
                       [self = std::move(self), reply = std::move(reply)]() mutable { self->write(std::move(reply)); });
        });
    }

    void write(Reply reply) {
        if (closed_) {
            return;
        }
        head_ = head_of(reply, keep_alive_);
        body_ = head_only_ ? std::string{} : std::move(reply.body);
        restart_deadline();
        asio::async_write(socket_, std::array{asio::buffer(head_), asio::buffer(body_)},
                          [self = shared_from_this()](error_code error, std::size_t) { self->written(error); });
    }

    void written(error_code error) {
        std::string{}.swap(body_);
        if (error) {
            return close();
        }
        if (keep_alive_) {
            return read();
        }
        socket_.shutdown(Tcp::socket::shutdown_send, error);
        drain();
    }

    /// Closing with unread input would reset the connection, and the client might never see its refusal.
    void drain() {
        buffer_.clear();
        socket_.async_read_some(buffer_.prepare(4096), [self = shared_from_this()](error_code error, std::size_t got) {
            constexpr std::size_t most_drained = 256UL * 1024;
            self->drained_ += got;
            error || self->drained_ > most_drained ? self->close() : self->drain();
        });
    }

    Services& services_;
    Tcp::socket socket_;
    asio::steady_timer deadline_;
    boost::beast::flat_buffer buffer_;
    std::optional<wire::request_parser<wire::empty_body>> parser_;
    std::string head_;
    std::string body_;
    std::size_t drained_ = 0;
    bool keep_alive_ = false;
    bool head_only_ = false;
    std::atomic<bool> closed_ = false;
};

std::jthread run_in_background(asio::io_context& loop) {
    return std::jthread{[&loop] {
        constexpr int low_priority = 10;
        setpriority(PRIO_PROCESS, static_cast<id_t>(gettid()), low_priority);
        const auto keep_running = asio::make_work_guard(loop);
        loop.run();
    }};
}

class Server::Listener {
public:
    Listener(const std::string& listen, Handlers handlers, ServerLimits limits)
        : services_{std::move(handlers), limits} {
        try {
            acceptor_ = Tcp::acceptor{services_.sockets, parse_endpoint(listen)};
        } catch (const boost::system::system_error& error) {
            throw std::runtime_error{fmt::format("cannot listen on {}: {}", listen, error.code().message())};
        }
        endpoint_ = acceptor_.local_endpoint();
        accept();
        socket_thread_ = run_in_background(services_.sockets);
        turn_thread_ = run_in_background(services_.turns);
    }

    ~Listener() {
        services_.sockets.stop();
        services_.turns.stop();
    }

    [[nodiscard]] std::string url() const {
        const std::string host = endpoint_.address().to_string();
        return fmt::format("http://{}:{}/", endpoint_.address().is_v6() ? '[' + host + ']' : host, endpoint_.port());
    }

private:
    void accept() {
        acceptor_.async_accept([this](error_code error, Tcp::socket socket) {
            if (error) {
                // Out of descriptors, most likely: trying again at once would spin.
                pause_.expires_after(std::chrono::milliseconds{250});
                pause_.async_wait([this](error_code) { accept(); });
                return;
            }
            make_room();
            socket.set_option(Tcp::no_delay{true}, error);
            connections_.push_back(std::make_shared<Connection>(std::move(socket), services_));
            connections_.back()->read();
            accept();
        });
    }

    /// The connection that has kept us waiting longest gives way, so idle clients cannot lock others out.
    void make_room() {
        std::erase_if(connections_, [](const auto& connection) { return connection->closed(); });
        if (connections_.size() >= services_.limits.connections) {
            const auto stalest =
                std::min_element(connections_.begin(), connections_.end(),
                                 [](const auto& a, const auto& b) { return a->expiry() < b->expiry(); });
            (*stalest)->close();
            connections_.erase(stalest);
        }
    }

    Services services_;
    Tcp::acceptor acceptor_{services_.sockets};
    asio::steady_timer pause_{services_.sockets};
    Tcp::endpoint endpoint_;
    std::vector<std::shared_ptr<Connection>> connections_;
    std::jthread socket_thread_;
    std::jthread turn_thread_;
};

Server::Server(const std::string& listen, Handlers handlers, ServerLimits limits)
    : listener_{std::make_unique<Listener>(listen, std::move(handlers), limits)} {}

Server::~Server() = default;

std::string Server::url() const {
    return listener_->url();
}

}  // namespace cutplan::http

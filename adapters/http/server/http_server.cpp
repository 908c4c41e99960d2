#include "adapters/http/server/http_server.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <boost/asio/executor_work_guard.hpp>
#include <charconv>
#include <mutex>
#include <thread>
#include <vector>

#include "adapters/http/server/connection.hpp"
#include "core/model/input_error.hpp"

namespace cutplan::http {
namespace {

namespace asio = boost::asio;
using boost::system::error_code;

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

std::jthread run_in_background(asio::io_context& loop) {
    return std::jthread{[&loop] {
        constexpr int low_priority = 10;
        setpriority(PRIO_PROCESS, static_cast<id_t>(gettid()), low_priority);
        const auto keep_running = asio::make_work_guard(loop);
        loop.run();
    }};
}

}  // namespace

class Server::Listener {
public:
    Listener(const std::string& listen, Handler handler, TlsContext tls, ServerLimits limits)
        : services_{std::move(handler), limits}, tls_{std::move(tls)} {
        try {
            acceptor_ = Tcp::acceptor{services_.sockets, parse_endpoint(listen)};
        } catch (const boost::system::system_error& error) {
            throw std::runtime_error{fmt::format("cannot listen on {}: {}", listen, error.code().message())};
        }
        endpoint_ = acceptor_.local_endpoint();
        accept();
        threads_.push_back(run_in_background(services_.sockets));
        for (asio::io_context& lane : services_.lanes) {
            threads_.push_back(run_in_background(lane));
        }
    }

    ~Listener() {
        services_.sockets.stop();
        for (asio::io_context& lane : services_.lanes) {
            lane.stop();
        }
    }

    void use(TlsContext tls) {
        const std::lock_guard lock{tls_mutex_};
        tls_.swap(tls);
    }

    [[nodiscard]] std::string url() const {
        const std::string host = endpoint_.address().to_string();
        return fmt::format("{}://{}:{}/", tls() ? "https" : "http",
                           endpoint_.address().is_v6() ? '[' + host + ']' : host, endpoint_.port());
    }

private:
    [[nodiscard]] TlsContext tls() const {
        const std::lock_guard lock{tls_mutex_};
        return tls_;
    }

    void accept() {
        acceptor_.async_accept([this](error_code error, Tcp::socket socket) {
            if (error) {
                // Out of descriptors, most likely: trying again at once would spin.
                pause_.expires_after(std::chrono::milliseconds{250});
                pause_.async_wait([this](error_code) { accept(); });
                return;
            }
            make_room();
            connections_.push_back(std::make_shared<Connection>(std::move(socket), tls(), services_));
            connections_.back()->start();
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
    mutable std::mutex tls_mutex_;
    TlsContext tls_;
    Tcp::acceptor acceptor_{services_.sockets};
    asio::steady_timer pause_{services_.sockets};
    Tcp::endpoint endpoint_;
    std::vector<std::shared_ptr<Connection>> connections_;
    std::vector<std::jthread> threads_;
};

Server::Server(const std::string& listen, Handler handler, const Certificate& certificate, ServerLimits limits)
    : listener_{std::make_unique<Listener>(listen, std::move(handler), load_certificate(certificate), limits)} {}

Server::~Server() = default;

void Server::use(const Certificate& certificate) {
    listener_->use(load_certificate(certificate));
}

std::string Server::url() const {
    return listener_->url();
}

}  // namespace cutplan::http

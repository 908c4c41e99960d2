#include "tests/integration/faults/proxy.hpp"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>

namespace cutplan::test {
namespace {

void send_at_once(int socket) {
    const int on = 1;
    setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
}

/// False once either end has closed.
bool pass_on(int from, int to) {
    std::array<char, 16384> block{};
    const ssize_t bytes = recv(from, block.data(), block.size(), MSG_DONTWAIT);
    if (bytes < 0 && errno == EAGAIN) {
        return true;
    }
    return bytes > 0 && send(to, block.data(), static_cast<std::size_t>(bytes), MSG_NOSIGNAL) == bytes;
}

}  // namespace

Proxy::Proxy(const Port& server)
    : server_{server}, listener_{port_.listen()}, thread_{[this](const std::stop_token& stop) { relay(stop); }} {}

Proxy::~Proxy() {
    drop_links();
    thread_.request_stop();
    thread_.join();
    close(listener_);
}

void Proxy::inflict(Fault fault) {
    fault_ = fault;
    while (fault_ != Fault::none) {
        std::this_thread::sleep_for(std::chrono::milliseconds{1});
    }
}

void Proxy::relay(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
        relay_once();
    }
}

void Proxy::relay_once() {
    constexpr int poll_milliseconds = 10;
    std::vector<pollfd> watched{{listener_, POLLIN, 0}};
    for (const Link& link : links_) {
        if (!link.silent) {
            watched.insert(watched.end(), {{link.client, POLLIN, 0}, {link.server, POLLIN, 0}});
        }
    }
    poll(watched.data(), watched.size(), poll_milliseconds);
    if (watched.front().revents != 0) {
        links_.push_back({accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC), server_.connect()});
        send_at_once(links_.back().client);
        send_at_once(links_.back().server);
    }

    const Fault fault = fault_;
    std::vector<Link> open;
    for (Link link : links_) {
        link.silent = link.silent || fault == Fault::silence;
        if (fault != Fault::drop &&
            (link.silent || (pass_on(link.client, link.server) && pass_on(link.server, link.client)))) {
            open.push_back(link);
        } else {
            close(link.client);
            close(link.server);
        }
    }
    links_ = open;
    if (fault != Fault::none) {
        fault_ = Fault::none;
    }
}

}  // namespace cutplan::test

#include "tests/integration/faults/proxy.hpp"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <set>

namespace cutplan::test {
namespace {

void send_at_once(int socket) {
    const int on = 1;
    setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
}

/// 0 until the stream starts with a whole packet.
std::size_t first_packet_size(const std::string& stream) {
    std::size_t remaining = 0;
    for (std::size_t place = 1; place < stream.size(); ++place) {
        const auto digit = static_cast<std::uint8_t>(stream[place]);
        remaining |= std::size_t{digit & 0x7fU} << (7 * (place - 1));
        if (digit < 0x80) {
            return place + 1 + remaining <= stream.size() ? place + 1 + remaining : 0;
        }
    }
    return 0;
}

}  // namespace

Proxy::Meddle refusing_subscriptions(std::vector<std::string> texts) {
    return [texts = std::move(texts), refused = std::set<std::string>{}](Packet& packet) mutable {
        const auto id = [&packet] { return packet.bytes.substr(2, 2); };
        if (packet.type() == Packet::Type::suback && refused.erase(id()) > 0) {
            packet.bytes.back() = '\x80';
        }
        for (const std::string& text : texts) {
            const std::size_t place = packet.bytes.find(text);
            if (packet.type() == Packet::Type::subscribe && place != std::string::npos) {
                packet.bytes[place + 1] = '_';
                refused.insert(id());
            }
        }
    };
}

Proxy::Proxy(const Port& server, Meddle meddle)
    : server_{server},
      meddle_{std::move(meddle)},
      listener_{port_.listen()},
      thread_{[this](const std::stop_token& stop) { relay(stop); }} {}

/// False once either end has closed.
bool Proxy::pass_on(Lane& lane) {
    std::array<char, 16384> block{};
    const ssize_t bytes = recv(lane.from, block.data(), block.size(), MSG_DONTWAIT);
    if (bytes == 0 || (bytes < 0 && errno != EAGAIN)) {
        return false;
    }
    const auto now = std::chrono::steady_clock::now();
    lane.unread.append(block.data(), bytes > 0 ? static_cast<std::size_t>(bytes) : 0);
    while (const std::size_t size = first_packet_size(lane.unread)) {
        Packet packet{lane.unread.substr(0, size), lane.to_client};
        lane.unread.erase(0, size);
        meddle_(packet);
        lane.waiting.emplace(now + packet.delay, std::move(packet.bytes));
    }
    std::string due;
    while (!lane.waiting.empty() && lane.waiting.begin()->first <= now) {
        due += lane.waiting.extract(lane.waiting.begin()).mapped();
    }
    return due.empty() || send(lane.to, due.data(), due.size(), MSG_NOSIGNAL) == std::ssize(due);
}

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
            watched.insert(watched.end(), {{link.up.from, POLLIN, 0}, {link.down.from, POLLIN, 0}});
        }
    }
    poll(watched.data(), watched.size(), poll_milliseconds);
    if (watched.front().revents != 0) {
        const int client = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC);
        const int server = server_.connect();
        send_at_once(client);
        send_at_once(server);
        links_.push_back({{client, server, false}, {server, client, true}});
    }

    const Fault fault = fault_;
    std::vector<Link> open;
    for (Link& link : links_) {
        link.silent = link.silent || fault == Fault::silence;
        if (fault != Fault::drop && (link.silent || (pass_on(link.up) && pass_on(link.down)))) {
            open.push_back(std::move(link));
        } else {
            close(link.up.from);
            close(link.down.from);
        }
    }
    links_ = std::move(open);
    if (fault != Fault::none) {
        fault_ = Fault::none;
    }
}

}  // namespace cutplan::test

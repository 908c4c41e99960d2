#include "adapters/mqtt/broker_socket.hpp"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#include <cstdlib>
#include <filesystem>

namespace cutplan {
namespace {

std::uint16_t peer_port(int descriptor) {
    // The port stands at the same place in an IPv4 address.
    sockaddr_in6 peer{};
    socklen_t size = sizeof peer;
    const bool has_peer = getpeername(descriptor, reinterpret_cast<sockaddr*>(&peer), &size) == 0;
    return has_peer && (peer.sin6_family == AF_INET || peer.sin6_family == AF_INET6) ? ntohs(peer.sin6_port) : 0;
}

void switch_on(int descriptor, int tcp_option) {
    const int on = 1;
    setsockopt(descriptor, IPPROTO_TCP, tcp_option, &on, sizeof on);
}

}  // namespace

BrokerSocket::BrokerSocket(std::uint16_t broker_port) {
    std::error_code without_proc;
    for (const auto& entry : std::filesystem::directory_iterator{"/proc/self/fd", without_proc}) {
        const int descriptor = std::atoi(entry.path().filename().c_str());
        if (peer_port(descriptor) == broker_port) {
            switch_on(descriptor, TCP_NODELAY);
            descriptors_.push_back(descriptor);
        }
    }
}

void BrokerSocket::acknowledge_now() const {
    for (const int descriptor : descriptors_) {
        switch_on(descriptor, TCP_QUICKACK);
    }
}

}  // namespace cutplan

#include "tests/support/port.hpp"

#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <system_error>

namespace cutplan::test {
namespace {

/// A new socket after `bind` or `connect` to the loopback port.
int loopback_socket(std::uint16_t port, int (*attach)(int, const sockaddr*, socklen_t)) {
    sockaddr_in address{};
    address.sin_family = AF_INET;
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    address.sin_port = htons(port);
    const int descriptor = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const int on = 1;
    setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    if (attach(descriptor, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
        close(descriptor);
        return -1;
    }
    return descriptor;
}

}  // namespace

Port::Port() : holder_{loopback_socket(0, ::bind)} {
    sockaddr_in address{};
    socklen_t size = sizeof address;
    if (getsockname(holder_, reinterpret_cast<sockaddr*>(&address), &size) != 0) {
        throw std::system_error{errno, std::generic_category(), "no free port"};
    }
    number_ = ntohs(address.sin_port);
}

Port::~Port() {
    close(holder_);
}

bool Port::answers() const {
    const int descriptor = connect();
    return descriptor >= 0 && close(descriptor) == 0;
}

int Port::connect() const {
    return loopback_socket(number_, ::connect);
}

int Port::listen() const {
    const int descriptor = loopback_socket(number_, ::bind);
    return ::listen(descriptor, SOMAXCONN) == 0 ? descriptor : -1;
}

}  // namespace cutplan::test

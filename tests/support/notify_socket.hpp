#pragma once

#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <array>
#include <stdexcept>
#include <string>

#include "tests/support/wait.hpp"

namespace cutplan::test {

/// Stands in for systemd's end of NOTIFY_SOCKET.
class NotifySocket {
public:
    explicit NotifySocket(const std::string& path) : socket_{socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0)} {
        sockaddr_un address{};
        address.sun_family = AF_UNIX;
        path.copy(address.sun_path, sizeof address.sun_path - 1);
        if (bind(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
            throw std::runtime_error{"cannot bind " + path};
        }
    }
    ~NotifySocket() { close(socket_); }
    NotifySocket(const NotifySocket&) = delete;
    NotifySocket& operator=(const NotifySocket&) = delete;

    /// Reads on to the next message that starts so.
    [[nodiscard]] bool hears(std::string_view start) const {
        return eventually([&] {
            std::array<char, 1024> message{};
            return recv(socket_, message.data(), message.size() - 1, MSG_DONTWAIT) > 0 &&
                   std::string_view{message.data()}.starts_with(start);
        });
    }

private:
    int socket_;
};

}  // namespace cutplan::test

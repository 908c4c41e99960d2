#pragma once

#include <cstdint>

namespace cutplan::test {

/// A free loopback port. It stays bound but does not listen, so that nobody else is given it, while a server that sets
/// SO_REUSEADDR can listen on it, stop, and listen again.
class Port {
public:
    Port();
    ~Port();
    Port(const Port&) = delete;
    Port& operator=(const Port&) = delete;

    [[nodiscard]] std::uint16_t number() const { return number_; }
    /// Whether a server is listening.
    [[nodiscard]] bool answers() const;

    /// New sockets, for the caller to close; -1 on failure.
    [[nodiscard]] int connect() const;
    [[nodiscard]] int listen() const;

private:
    int holder_ = -1;
    std::uint16_t number_ = 0;
};

}  // namespace cutplan::test

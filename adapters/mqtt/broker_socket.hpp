#pragma once

#include <cstdint>
#include <vector>

namespace cutplan {

/// Takes Nagle's delay, 40 ms each way, out of Paho's connections. Paho neither does so nor shows its socket, so this
/// finds the process's TCP connections to the broker's port. Both options are harmless on any other socket.
class BrokerSocket {
public:
    BrokerSocket() = default;
    /// Sets TCP_NODELAY, so that our small packets leave at once.
    explicit BrokerSocket(std::uint16_t broker_port);

    /// A broker without TCP_NODELAY holds its next packet until TCP has acknowledged the last one.
    void acknowledge_now() const;

private:
    std::vector<int> descriptors_;
};

}  // namespace cutplan

#pragma once

#include <string>
#include <vector>

#include "adapters/mqtt/broker_settings.hpp"

namespace cutplan {

/// The nodes of a broker cluster, tried in turn. One that works is kept until it fails.
class BrokerList {
public:
    explicit BrokerList(const BrokerSettings& settings);

    /// With the one URL to try now.
    [[nodiscard]] BrokerSettings& current() { return nodes_[current_].settings; }
    void connected();
    /// Moves on to the next node. Returns the latest failure of each one, so a lasting fault reads the same each time.
    std::string failed(const std::string& cause);
    /// Whether every node has had its turn since the last connection, or since this was last true.
    [[nodiscard]] bool round_is_over() const { return failures_ % nodes_.size() == 0; }

private:
    struct Node {
        BrokerSettings settings{};
        std::string failure{};
    };

    std::vector<Node> nodes_;
    std::size_t current_ = 0;
    std::size_t failures_ = 0;
};

}  // namespace cutplan

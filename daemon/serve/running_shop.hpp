#pragma once

#include <thread>

#include "daemon/serve/broker_link.hpp"
#include "daemon/serve/drafter.hpp"

namespace cutplan {

/// The parts of the daemon that need an open shop. For the event loop's tasks.
class RunningShop {
public:
    RunningShop(const Wiring& wiring, Health& health);

    [[nodiscard]] Intake& intake() { return intake_; }

    /// Call it after every step.
    void follow_changes();
    /// The configuration has taken the place of one with these settings.
    void reconfigured(const ShopSettings& before);
    /// Returns at once, and stops the loop when all has ended.
    void stop();

private:
    Wiring wiring_;
    Drafter drafter_;
    Intake intake_;
    BrokerLink link_;
    std::jthread stopper_;
};

}  // namespace cutplan

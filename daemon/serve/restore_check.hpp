#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <string>

#include "adapters/mqtt/mqtt_client.hpp"
#include "daemon/serve/wiring.hpp"

namespace cutplan {

/// An old disk image shows only in the jobs that the broker retains, and MQTT does not say when those arrive. This
/// waits, once for each start, until every machine's job is seen or there is reason to think that it has none.
/// The reason is the daemon's own retained `status`: it is asked for after the jobs, so it should not come before them.
/// For the event loop's tasks.
class RestoreCheck {
public:
    RestoreCheck(const Wiring& wiring, EventLoop::Task on_passed);

    /// Until then nothing may be released, and no retained topic overwritten.
    [[nodiscard]] bool passed() const { return passed_; }
    /// The database held no order and no plan at the start, so it can make nothing be cut twice.
    [[nodiscard]] bool started_empty() const { return started_empty_; }

    void connected(bool session_present, bool may_read_jobs);
    void disconnected();

    /// Also after the check has passed: late is better than never.
    void saw_retained_job(const MqttMessage& job);
    void saw_status(bool retained);

private:
    using Clock = std::chrono::steady_clock;

    struct Link {
        Clock::time_point since{};
        bool session_present = false;
    };

    [[nodiscard]] Clock::time_point deadline() const;
    void decide_in_turn();
    void decide();

    Wiring wiring_;
    EventLoop::Task on_passed_;
    bool started_empty_;
    /// By the topic as it arrives: whether the machine has had a plan.
    std::map<std::string, bool> unseen_;
    /// Absent while the jobs cannot arrive.
    std::optional<Link> link_;
    bool status_is_readable_ = false;
    std::optional<Clock::time_point> retained_status_at_;
    bool passed_ = false;
};

}  // namespace cutplan

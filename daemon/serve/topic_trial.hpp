#pragma once

#include <chrono>
#include <optional>

namespace cutplan {

/// For topics that the shop can work without, and that an older ACL lacks. Some brokers deny a topic by closing the
/// connection, even after acknowledging the message. So until a connection has outlived one, such an end bars them all
/// for a while.
class TopicTrial {
public:
    using Clock = std::chrono::steady_clock;

    [[nodiscard]] bool is_barred(Clock::time_point now) const { return now < barred_until_; }
    void sent(Clock::time_point now) { first_sent_ = first_sent_.value_or(now); }
    /// Returns how long they are now barred, if they are.
    std::optional<std::chrono::seconds> connection_ended(Clock::time_point now);

private:
    /// On this connection.
    std::optional<Clock::time_point> first_sent_;
    Clock::time_point barred_until_{};
    std::size_t strikes_ = 0;
    bool passed_ = false;
};

}  // namespace cutplan

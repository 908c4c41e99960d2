#pragma once

#include <chrono>

namespace cutplan {

/// Tells when orders are queueing at the broker. Receipts then come first: planning and statuses slow to a trickle.
class Rush {
public:
    using Clock = std::chrono::steady_clock;

    /// Call it once an order is handled.
    void note_order(Clock::time_point arrived) {
        back_to_back_ = arrived - last_handled_ < longest_gap ? back_to_back_ + 1 : 0;
        last_handled_ = Clock::now();
    }

    [[nodiscard]] bool is_on() const { return back_to_back_ >= least_orders && Clock::now() - last_handled_ < lull; }

private:
    static constexpr std::chrono::milliseconds longest_gap{2};
    static constexpr std::chrono::milliseconds lull{20};
    static constexpr std::size_t least_orders = 4;

    std::size_t back_to_back_ = 0;
    Clock::time_point last_handled_{};
};

}  // namespace cutplan

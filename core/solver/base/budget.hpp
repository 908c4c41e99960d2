#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>

#include "core/model/problem.hpp"
#include "core/solver/base/measure.hpp"

namespace cutplan::solver {

/// Counted effort. One unit is about a nanosecond on a current core; algorithms charge estimates of what they do.
using Work = Measure<struct Nanoseconds>;

inline constexpr Work endless_work{unlimited};

/// How long an algorithm may go on: until a deadline if there is one, else for an amount of counted work, which makes
/// the result repeatable. Belongs to one thread.
class Budget {
public:
    using Clock = std::chrono::steady_clock;

    explicit Budget(Work work, const std::atomic<bool>* stop = nullptr) : limit_{work}, stop_{stop} {}
    explicit Budget(Clock::time_point deadline, const std::atomic<bool>* stop = nullptr)
        : deadline_{deadline}, stop_{stop} {}
    Budget(const Budget&) = delete;
    Budget& operator=(const Budget&) = delete;
    ~Budget();

    void spend(Work work) { spent_ += work; }
    [[nodiscard]] Work spent() const { return spent_; }

    /// Cheap enough for inner loops: it looks at the clock only after some work has been spent.
    [[nodiscard]] bool exhausted() { return spent_ >= next_look_ ? exhausted_now() : exhausted_; }
    [[nodiscard]] bool exhausted_now();

    /// What is left, in work or in nanoseconds.
    [[nodiscard]] Work left() const;
    [[nodiscard]] bool has_deadline() const { return deadline_.has_value(); }

    /// A share of what is left. What the part spends is charged to this budget when the part ends.
    [[nodiscard]] Budget part(double share) { return Budget{*this, share, endless_work, this}; }

    /// At most `work` of what is left, charged like a part.
    [[nodiscard]] Budget at_most(Work work) { return Budget{*this, 1, work, this}; }

    /// A share of what is left for another thread; nothing is charged to this budget.
    [[nodiscard]] Budget detached(double share) const { return Budget{*this, share, endless_work, nullptr}; }

    /// With the same deadline and stop, but no limit on its work, of which nothing is charged to this budget.
    [[nodiscard]] Budget uncounted() const { return Budget{endless_work, deadline_, stop_}; }

private:
    Budget(const Budget& whole, double share, Work most, Budget* payer);
    Budget(Work work, std::optional<Clock::time_point> deadline, const std::atomic<bool>* stop)
        : limit_{work}, deadline_{deadline}, stop_{stop} {}

    Work limit_ = endless_work;
    std::optional<Clock::time_point> deadline_;
    const std::atomic<bool>* stop_ = nullptr;
    Budget* payer_ = nullptr;
    Work spent_ = 0;
    Work next_look_ = 0;
    bool exhausted_ = false;
};

}  // namespace cutplan::solver

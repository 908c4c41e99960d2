#pragma once

#include <tuple>

#include "core/solver/base/solution.hpp"

namespace cutplan::solver {

/// The best solution so far: the least length below the items' least, then the least length missing, then the least
/// stock price, then the fewest patterns.
class Incumbent {
public:
    using Rank = std::tuple<double, double, Price>;

    explicit Incumbent(const Instance& instance);

    /// Keeps the solution if it is valid and better. It may cut too much where pieces_can_be_dropped.
    void offer(Solution solution);

    [[nodiscard]] const Solution& solution() const { return solution_; }
    [[nodiscard]] double below_least() const { return below_least_; }
    [[nodiscard]] double missing() const { return missing_; }
    [[nodiscard]] Price price() const { return price_; }
    [[nodiscard]] Rank rank() const { return {below_least_, missing_, price_}; }
    [[nodiscard]] bool meets(Price bound) const { return missing_ == 0 && price_ <= bound; }

private:
    const Instance& instance_;
    Solution solution_{};
    double below_least_ = 0;
    double missing_ = 0;
    Price price_ = 0;
};

}  // namespace cutplan::solver

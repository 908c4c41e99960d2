#pragma once

#include <map>

#include "core/solver/base/instance.hpp"

namespace cutplan::solver {

/// The cheapest solutions seen for each number of runs, without those that another beats in both.
class FrontArchive {
public:
    struct Point {
        Price price = 0;
        Solution solution{};
    };

    [[nodiscard]] bool wants(Count runs, Price price) const {
        const auto above = points_.upper_bound(runs);
        return above == points_.begin() || price < std::prev(above)->second.price;
    }

    void offer(Price price, const Solution& solution) {
        const Count runs = std::ssize(solution);
        if (wants(runs, price)) {
            std::erase_if(points_,
                          [&](const auto& point) { return point.first >= runs && point.second.price >= price; });
            points_[runs] = {price, solution};
        }
    }

    /// By rising runs, and so by falling price.
    [[nodiscard]] const std::map<Count, Point>& points() const { return points_; }

private:
    std::map<Count, Point> points_;
};

}  // namespace cutplan::solver

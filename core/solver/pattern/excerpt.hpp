#pragma once

#include "core/solver/pattern/remainder.hpp"

namespace cutplan::solver {

/// What some runs leave to do of a few items, from a few bins, as an instance of its own.
class Excerpt {
public:
    /// `items` and `bins` rise.
    Excerpt(const Instance& whole, Remainder kept, std::vector<int> items, std::vector<int> bins);
    /// With all bins.
    Excerpt(const Instance& whole, Remainder kept, std::vector<int> items);

    [[nodiscard]] const Instance& instance() const { return instance_; }

    /// Runs of the whole, in the excerpt's numbers.
    [[nodiscard]] Solution inward(Solution runs) const;
    /// Runs of the excerpt, in the whole's numbers.
    [[nodiscard]] Solution outward(Solution runs) const;
    /// The kept runs, and then these runs of the excerpt.
    [[nodiscard]] Solution joined_with(Solution runs) const;

private:
    Solution kept_;
    std::vector<int> items_;
    std::vector<int> bins_;
    Instance instance_;
};

/// The items of some runs, rising.
std::vector<int> items_of(const Solution& runs);

}  // namespace cutplan::solver

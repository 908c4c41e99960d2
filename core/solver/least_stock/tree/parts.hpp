#pragma once

#include <functional>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/random.hpp"
#include "core/solver/least_stock/greedy/incumbent.hpp"

namespace cutplan::solver {

/// Improves the incumbent of a small instance.
using PartSolver = std::function<void(const Instance&, Incumbent&, Budget&)>;

/// Plans a few runs of the incumbent again at a time, the most wasteful among them. This is all that an instance gets
/// that is too large for one linear program, and it mends what the dives leave in others.
class PartImprover {
public:
    PartImprover(const Instance& instance, Incumbent& incumbent, PartSolver solve_part, Random& random);

    void try_part(Budget& budget);

    /// The parts tried since the incumbent last improved.
    [[nodiscard]] std::size_t failures() const { return failures_; }

private:
    const Instance& instance_;
    Incumbent& incumbent_;
    PartSolver solve_part_;
    Random& random_;
    Incumbent::Rank last_rank_{};
    std::size_t failures_ = 0;
};

}  // namespace cutplan::solver

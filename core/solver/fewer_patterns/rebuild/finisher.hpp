#pragma once

#include <array>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/random.hpp"
#include "core/solver/pattern/part.hpp"

namespace cutplan::solver {

/// Cuts all that a part needs with one run or two: it tries their repeats, and deals the pieces out between them.
class Finisher {
public:
    explicit Finisher(Random& random) : random_{random} {}

    /// Appends the runs on success. Needs that are already met take no pieces.
    bool finish(const Part& part, Count most_runs, Solution& runs, Budget& budget);

private:
    static constexpr std::size_t max_slots = 2;

    struct Slot {
        int source = 0;
        Count repeat = 0;
    };
    using Counts = std::array<Count, max_slots>;
    struct Load {
        std::array<Room, max_slots> rooms{};
        Worth surplus{};
    };
    /// One way to cut a need.
    struct Deal {
        Counts counts;
        Count surplus;
    };

    bool finish_with_one(Solution& runs);
    bool finish_with_two(Solution& runs);
    bool try_two(int first, int second, Count second_repeat, Solution& runs);
    bool list_deals();
    bool settle(const Load& load);
    bool deal(std::size_t place, const Load& load);

    Random& random_;
    const Part* part_ = nullptr;
    /// The unmet needs, by falling size.
    std::vector<int> open_;
    double material_ = 0;
    /// No run can repeat more often than `rarest_` if it cuts all open needs, nor usefully more than `commonest_`.
    Count rarest_ = 0;
    Count commonest_ = 0;
    std::size_t hardest_ = 0;

    std::array<Slot, max_slots> slots_{};
    std::vector<Deal> deals_;
    std::vector<std::pair<std::size_t, std::size_t>> deals_of_;
    /// The least size that the open needs from each place on put in each slot.
    std::vector<std::array<Size, max_slots>> least_after_;
    std::vector<std::size_t> chosen_;
    std::array<Run, max_slots> dealt_{};
    int steps_left_ = 0;
    Work work_ = 0;
};

}  // namespace cutplan::solver

#pragma once

#include <array>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/random.hpp"
#include "core/solver/fewer_patterns/rebuild/sum_sets.hpp"
#include "core/solver/pattern/part.hpp"

namespace cutplan::solver {

/// Deals a part's pieces out to runs whose repeats are given: a depth-first search over the needs, which turns back
/// once the surplus, and the waste that the remaining needs cannot avoid, exceed the slack.
class Dealer {
public:
    static constexpr std::size_t max_runs = 9;

    /// `stock` is the sum of the repeats.
    Dealer(const Part& part, int source, Count stock, Random& random);

    /// Whether the part's quantities and sizes are small enough for the tables, and its ends square.
    static bool can_hold(const Part& part, const Source& source);

    /// How far these repeats, the highest first, are from cutting the part; 0 if `solution` now holds a way.
    double misfit(const std::vector<Count>& repeats, Budget& budget);

    [[nodiscard]] Solution solution() const;

private:
    struct Turn {
        int need = 0;
        Size size = 0;
        Count least = 0;
        /// The most surplus pieces that are allowed and worth making.
        Count spare = 0;
        /// For this turn and the later ones: the size of their least surplus, and of their fewest pieces in one bar of
        /// each run.
        Size later_surplus = 0;
        Size later_size = 0;
        std::array<Count, max_runs> counts{};
    };
    struct RunState {
        Count repeat = 0;
        Room room{};
        /// The least that all its repeats will waste.
        Size waste = 0;
    };

    void tabulate_quantities();
    [[nodiscard]] Count least_surplus(std::size_t first_run, Count quantity) const;
    double misfit_by_counting();
    void tabulate_sums();
    [[nodiscard]] std::size_t sums_of(std::size_t run, std::size_t turn) const { return run * turns_.size() + turn; }
    bool begin_turn(std::size_t turn, Size lost);
    bool deal(std::size_t turn, std::size_t run, Count left, Size lost);

    const Part& part_;
    int source_;
    Random& random_;
    Size slack_ = 0;
    Count most_quantity_ = 0;
    /// One for each need, the rarest first, and an empty one.
    std::vector<Turn> turns_;
    std::vector<RunState> runs_;
    /// By first run and quantity: the least surplus with which the runs from that one on make the quantity.
    std::vector<std::int32_t> surplus_;
    /// By quantity: the fewest pieces, over all runs together, that make exactly so many.
    std::vector<std::int32_t> fewest_pieces_;
    /// By run and turn: what the needs from that turn on can put in that run.
    SumSets sums_;
    std::size_t deepest_ = 0;
    Work work_ = 0;
    Work most_work_ = 0;
};

}  // namespace cutplan::solver

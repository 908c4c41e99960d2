#pragma once

#include "core/solver/pattern/remainder.hpp"

namespace cutplan::solver {

/// Which patterns can run in a remainder, and how often. Under `min_repeat`, a run must finish each of its items or
/// leave enough for another run. That rules out most patterns of small demands, and makes the relaxation much tighter.
class RepeatRules {
public:
    /// The most pieces of each item in a pattern that runs `repeat` times.
    struct Limits {
        Count repeat = 0;
        std::vector<Count> most{};
    };

    /// Pieces may be stranded where not all of the demand has to be cut.
    RepeatRules(const Instance& instance, bool may_strand);

    /// Follows `remainder` from now on; call again before limits() or can_run() if it has changed.
    void follow(const Remainder& remainder);

    /// Any pattern that can run at all is within one of these.
    [[nodiscard]] const std::vector<Limits>& limits() const { return limits_; }
    [[nodiscard]] bool can_run(int bin, const Layout& layout) const;

    /// The fewest pieces of an item that any completion cuts.
    [[nodiscard]] Count fewest_pieces(std::size_t item) const;

    /// The repeat nearest to `wish` at which a pattern can run; 0 if there is none. A `refused` run rules out its
    /// repeat, and every higher one that could be split into it and another run.
    [[nodiscard]] Count nearest_repeat(int bin, const Layout& layout, double wish, const Solution& refused) const;

private:
    [[nodiscard]] Count most_in_pattern(std::size_t item, Count repeat) const;
    [[nodiscard]] bool strands(std::size_t item, Count pieces) const;
    [[nodiscard]] Count next_possible(const Layout& layout, Count repeat, int direction,
                                      const std::vector<Count>& refused) const;
    [[nodiscard]] std::vector<Count> telling_repeats() const;

    const Instance& instance_;
    bool forbids_stranding_;
    Size capacity_;
    const Remainder* remainder_ = nullptr;
    std::vector<Limits> limits_{};
};

}  // namespace cutplan::solver

#pragma once

#include "core/solver/fewer_patterns/rebuild/finisher.hpp"
#include "core/solver/pattern/filler.hpp"

namespace cutplan::solver {

/// How a Rebuilder chooses its runs.
struct Style {
    /// The chance that a run gets the highest repeat at which a good pattern exists, rather than a repeat that finishes
    /// a need chosen at random. High suits patterns of many small pieces.
    double top_down = 0;
    /// The most runs to try, those taken back included.
    Count attempts = 0;
    /// The least FillLimits::steps for each pattern.
    int fill_steps = 0;
    /// How much of what a run may lose can go to surplus, where that is allowed.
    double surplus_share = 1;
};

/// Cuts a part with few runs: a randomised greedy choice of one run after another, with a little backtracking, until
/// the Finisher can do the rest.
class Rebuilder {
public:
    explicit Rebuilder(Random& random) : random_{random}, finisher_{random} {}

    /// Null if it fails; else runs within the part's allowance, valid until the next call.
    Solution* rebuild(const Part& part, Count most_runs, const Style& style, Budget& budget);

private:
    bool complete(Count most_runs);
    bool propose(Run& run, Worth& loss, Count most_runs);
    bool propose_top_down(Run& run, Worth& loss, Worth bearable);
    bool propose_finishing(Run& run, Worth& loss, Worth bearable);
    bool fill(Run& run, Worth& loss, Worth bearable, int anchor);
    void make_offers(const Run& run, Worth bearable, int anchor);
    [[nodiscard]] int steps_for(Worth bearable) const;
    int pick_open_need();
    int pick_source(Size least_capacity);
    void book(const Run& run, Count times);

    Random& random_;
    Filler filler_;
    Finisher finisher_;
    Style style_;
    Budget* budget_ = nullptr;
    /// What is still to cut; `least` goes below zero with surplus.
    Part part_;
    Size capacity_ = 0;
    Solution runs_;
    /// One for each depth, kept for their storage.
    Solution drafts_;
    std::vector<Offer> offers_;
    std::vector<Offer> later_offers_;
    std::vector<int> choices_;
    std::size_t depth_ = 0;
};

}  // namespace cutplan::solver

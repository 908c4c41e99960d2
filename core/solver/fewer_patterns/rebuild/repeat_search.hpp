#pragma once

#include "core/solver/fewer_patterns/rebuild/finisher.hpp"
#include "core/solver/fewer_patterns/rebuild/forecast.hpp"
#include "core/solver/pattern/filler.hpp"

namespace cutplan::solver {

/// Cuts a part from its first source, the repeats first: it anneals them for the least crowding, fills the run of the
/// highest so that the others need the fewest pieces, and goes on likewise with those. It suits patterns of many
/// pieces.
class RepeatSearch {
public:
    explicit RepeatSearch(Random& random) : random_{random}, finisher_{random} {}

    /// Null if it fails; else no more runs than `repeats`, valid until the next call. The repeats are a first guess;
    /// they fall, and add up to the stock that may be used.
    Solution* cut(const Part& part, std::vector<Count> repeats, Budget& budget);

private:
    bool complete(const Part& part, std::vector<Count> repeats);
    /// Gives the crowding of the best repeats that it finds.
    double anneal(const Part& part, std::vector<Count>& repeats);
    void make_offers(const Part& part, Count repeat);

    Random& random_;
    Forecast forecast_;
    Filler filler_;
    Finisher finisher_;
    Budget* budget_ = nullptr;
    /// Where the needs are few, room is seldom what is short, and the forecast is better half ignored.
    bool is_bold_ = false;
    int fills_left_ = 0;
    std::vector<Offer> offers_;
    Solution runs_;
};

}  // namespace cutplan::solver

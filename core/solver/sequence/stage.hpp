#pragma once

#include "core/solver/pattern/part.hpp"

namespace cutplan::solver {

/// What the runs before and after a stretch of a sequence leave it of `max_open_stacks`.
struct StackFrame {
    Count limit = 0;
    /// For each need: an earlier run has begun its stack; a later run will go on with it.
    std::vector<bool> open_before{};
    std::vector<bool> open_after{};
};

/// What is left of a part after the first runs of a sequence.
struct Stage {
    /// The pieces that each need lacks, and then the stock that is left of each source.
    std::vector<Count> left{};
    /// The needs that are begun and not finished.
    std::vector<int> open{};
    /// Those, and the finished ones whose stacks stay open.
    Count stacks = 0;
    Count unfinished = 0;
    Worth slack{};
    Price price = 0;
    /// The sums of the needs' Burdens.
    double burden = 0;
    double material = 0;
    std::uint64_t hash = 0;
};

/// How hard the needs of a part are to finish, counted in lengths.
class Burdens {
public:
    explicit Burdens(const Part& part);

    /// Of a need that lacks so many pieces.
    [[nodiscard]] double of(int need, Count pieces) const;
    /// Of one piece: its worth, and more if it is long.
    [[nodiscard]] double material(int need) const { return weights_[need].material; }

private:
    struct Weights {
        double digits;
        double bulk;
        double material;
    };

    std::vector<Weights> weights_;
};

/// What slack and material count beside the burdens. They are set anew for each further run, by how scarce the slack
/// has become.
struct Rates {
    Worth slack{};
    double material = 0;

    [[nodiscard]] double of(Worth worth) const { return slack.material * worth.material + slack.dual * worth.dual; }
};

/// `thrift` scales them all.
Rates rates_at(const Stage& stage, double thrift);

/// An estimate of what it takes to finish; only differences have a meaning.
double rating(const Stage& stage, const Rates& rates);

}  // namespace cutplan::solver

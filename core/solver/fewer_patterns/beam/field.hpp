#pragma once

#include "core/solver/pattern/pool.hpp"

namespace cutplan::solver {

/// What is left of a part after some runs, and the field that was found for it.
struct Residue {
    /// For each need its pieces and the surplus that it may have, or 0 once it is met; then stock for each source.
    std::vector<std::int32_t> left{};
    Worth slack{};
    /// The places in the pool of the patterns that can still run.
    std::vector<std::uint32_t> patterns{};
    /// For each need in turn and each m from 1 to its pieces left: how welcome it is that one run takes m of them.
    std::vector<double> welcome{};
    /// How much a unit of loss lowers the logarithm of a run's weight.
    double loss_penalty = 0;
    /// The logarithm of the estimated weight of all ways to finish.
    double prospect = 0;
};

struct PoolRun {
    std::uint32_t pattern = 0;
    std::int32_t repeat = 0;
    /// The estimated share of the ways to finish that have this run.
    double chance = 0;
};

/// Estimates the number of ways to finish a residue, each weighted by exp(-run_penalty * its runs), and the share of
/// them that has each run. It is belief propagation in its mean-field limit: runs are taken to be independent, and each
/// need in turn rescales them so that they add up to its pieces.
class Field {
public:
    Field(const Part& part, const Pool& pool, double run_penalty);

    /// Whether a part is small enough for the tables.
    static bool can_hold(const Part& part);

    [[nodiscard]] Residue whole() const;
    /// The pieces that a need still lacks.
    [[nodiscard]] int lacking(const Residue& residue, std::size_t need) const {
        return std::max(0, residue.left[need] - spare_[need]);
    }
    /// The residue after `run`, with its parent's field as a first guess.
    [[nodiscard]] Residue after(const Residue& parent, const PoolRun& run) const;

    /// Settles the residue's field and prospect, and drops the patterns that can no longer run. False if some need
    /// cannot be finished.
    bool settle(Residue& residue, int sweeps, Budget& budget);

    /// The likeliest runs of the residue that was settled last, the likeliest first.
    void likeliest_runs(const Residue& residue, std::size_t most, std::vector<PoolRun>& runs) const;

    /// Leaves the residue that was settled last no more than its `most` likeliest patterns.
    void keep_likeliest_patterns(Residue& residue, std::size_t most) const;

    static constexpr int lanes = 8;
    /// A factor of the weight of runs, for eight consecutive repeats.
    struct alignas(64) Cell {
        std::array<double, lanes> at{};
    };
    /// The cells whose product weighs eight repeats of one pattern. Unused places name cell 0, which holds ones.
    using Term = std::array<std::uint16_t, PoolPattern::max_lengths + 1>;

private:
    /// The cells for all repeats of one factor: so many pieces of a need, or a loss of about so much.
    struct Row {
        int first_cell = 0;
        int cells = 0;
        /// The highest repeat that the residue allows.
        int reach = 0;
    };

    static constexpr Count most_pieces = 600;
    static constexpr int cells_for(int repeats) { return (repeats + lanes - 1) / lanes; }

    void lay_out_rows();
    void gather_terms(Residue& residue);
    void sum_others(const Row& row, double* sums);
    void write_need(std::size_t need, int left, const double* welcome);
    bool update_need(const Residue& residue, std::size_t need, double* welcome);
    void add_surplus_ways(const Residue& residue, std::size_t need);
    void write_losses(double penalty);
    void update_losses(Residue& residue);
    double weigh_terms();
    [[nodiscard]] bool can_end_whole(const Residue& residue) const;
    [[nodiscard]] bool allows(const Residue& residue, const PoolRun& run) const;

    const Part& part_;
    const Pool& pool_;
    double run_weight_;
    std::vector<int> spare_;
    std::vector<Row> rows_;
    /// Each need has a row for one piece, then for two, and so on; the rows for losses follow the last need's.
    std::vector<int> first_row_;
    std::vector<double> row_loss_;
    /// For each pattern of the pool, its rows; unused places name row 0.
    std::vector<Term> rows_of_pattern_;
    int width_ = 0;

    std::vector<Cell> cells_;
    std::vector<Term> terms_;
    std::vector<PoolRun> term_runs_;
    std::vector<double> term_weights_;
    /// The terms that have each cell: from `first_use_` up to `end_use_`.
    std::vector<std::uint32_t> uses_;
    std::vector<std::uint32_t> first_use_;
    std::vector<std::uint32_t> end_use_;

    std::vector<double> sums_;
    std::vector<double> offers_;
    std::vector<double> ways_;
    std::vector<double> need_ways_;
    std::vector<double> need_runs_;
    /// The mean and the mean square of the loss that each need's surplus makes.
    std::vector<std::pair<double, double>> need_surplus_;
    Work work_ = 0;
};

}  // namespace cutplan::solver

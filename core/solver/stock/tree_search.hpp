#pragma once

#include <optional>

#include "core/solver/base/random.hpp"
#include "core/solver/stock/master.hpp"

namespace cutplan::solver {

/// Branch and price. It splits by the stock used of each bin, lowest bound first, and within each such region dives by
/// the repeats of patterns, straying further from the relaxation's advice in each round. Given time, it is exact.
class TreeSearch {
public:
    TreeSearch(const Instance& instance, Goal goal, Incumbent& incumbent, Random& random);

    void add_patterns(const Solution& solution) { master_.add_patterns(solution); }

    /// Solves the relaxation of the whole instance.
    Master::Answer solve_root(double bound, Budget& budget);
    [[nodiscard]] const Valuation& valuation() const { return master_.best_valuation(); }

    /// Improves the incumbent until it meets the bound, or `patience` has been spent since it last improved and the
    /// first dive is over. Takes a lower bound on the goal, and returns it or a higher one.
    double run(double bound, Work patience, Budget& budget);

private:
    /// The solutions whose stock of each bin lies within a range.
    struct Region {
        double bound = 0;
        std::vector<Count> fewest_stock{};
        std::vector<Count> most_stock{};
        int attempts = 0;
    };

    /// Either a pattern runs `run.repeat` times more, or at most `ceiling` times in all.
    struct Branch {
        Run run{};
        Count ceiling = 0;
    };

    enum class Outcome { open, closed, abandoned };

    // tree_search.cpp: the regions.
    [[nodiscard]] double cutoff() const;
    [[nodiscard]] bool should_stop();
    void offer(Solution solution);
    Outcome evaluate(double& bound);
    std::vector<Region> run_round(std::vector<Region> regions, int round);
    [[nodiscard]] std::optional<std::size_t> bin_to_split() const;
    bool explore(const Region& region);

    // dive.cpp: the patterns.
    bool dive(double bound, int discrepancies);
    [[nodiscard]] Count most_repeats(const Column& column) const;
    [[nodiscard]] Count fewest_repeats(const Column& column) const;
    void take_whole_repeats(Count held_back);
    void finish_by_rounding();
    void offer_if_whole();
    std::optional<Branch> choose_branch();

    const Instance& instance_;
    Goal goal_;
    double step_;
    Incumbent& incumbent_;
    Random& random_;
    Master master_;
    Remainder remainder_;
    Solution ceilings_{};
    Budget* budget_ = nullptr;
    Work patience_ = 0;
    Work give_up_at_ = unlimited;
    double noise_ = 0;
};

}  // namespace cutplan::solver

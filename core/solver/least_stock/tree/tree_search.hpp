#pragma once

#include <optional>

#include "core/solver/base/random.hpp"
#include "core/solver/least_stock/lp/master.hpp"
#include "core/solver/least_stock/tree/parts.hpp"

namespace cutplan::solver {

/// Branch and price. It splits by the stock used of each bin, lowest bound first, and within each such region dives by
/// the repeats of patterns, straying further from the relaxation's advice in each round. Given time, it is exact.
class TreeSearch {
public:
    /// After the first dive it takes turns with `parts`, if there are any.
    TreeSearch(const Instance& instance, Goal goal, Incumbent& incumbent, PartImprover* parts, Random& random);

    void add_patterns(const Solution& solution) { master_.add_patterns(solution); }

    /// Solves the relaxation of the whole instance.
    Master::Answer solve_root(double bound, Budget& budget);
    [[nodiscard]] const Appraisal& appraisal() const { return master_.best_appraisal(); }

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

    /// Either the solution has this run, or the run is refused.
    struct Branch {
        Run run{};
        bool can_be_taken = true;
    };

    enum class Outcome { open, closed, abandoned };

    // tree_search.cpp: the regions.
    [[nodiscard]] double cutoff() const;
    [[nodiscard]] bool should_stop();
    void offer(Solution solution);
    void let_parts_take_a_turn();
    Outcome evaluate(double& bound);
    std::vector<Region> run_round(std::vector<Region> regions, int round);
    [[nodiscard]] std::optional<std::size_t> bin_to_split() const;
    bool explore(const Region& region);
    bool refute(double bound, Work work);

    // dive.cpp: the patterns.
    bool dive(double bound, int discrepancies);
    bool dive_by_stock(std::size_t bin, double bound, int discrepancies);
    [[nodiscard]] Count taken(const Run& pattern) const;
    [[nodiscard]] Solution ceilings() const;
    [[nodiscard]] Count most_repeats(const Column& column) const;
    [[nodiscard]] Count next_repeat(const Column& column) const;
    void take_whole_repeats(Count held_back);
    void finish_by_rounding();
    void offer_if_whole();
    [[nodiscard]] double urgency(const Layout& layout, Count repeat) const;
    std::optional<Branch> choose_branch();

    const Instance& instance_;
    Goal goal_;
    double step_;
    bool may_cut_too_much_;
    Incumbent& incumbent_;
    PartImprover* parts_;
    Random& random_;
    Master master_;
    Remainder remainder_;
    RepeatRules rules_;
    /// The branches refused on the way here. Without `min_repeat`, their repeats count the remainder's runs too.
    Solution refused_{};
    Budget* budget_ = nullptr;
    Work patience_ = 0;
    Work give_up_at_ = endless_work;
    Work leave_dive_at_ = endless_work;
    Work parts_turn_at_ = endless_work;
    Incumbent::Rank last_rank_{};
    double noise_ = 0;
    /// Branch where the optimum is furthest from a repeat that it may have. That finds less at first, but exhausts a
    /// region sooner.
    bool fails_first_ = false;
};

}  // namespace cutplan::solver

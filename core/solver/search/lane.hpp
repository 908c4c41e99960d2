#pragma once

#include "core/solver/rebuild/rebuilder.hpp"
#include "core/solver/search/front_archive.hpp"
#include "core/solver/search/working_plan.hpp"

namespace cutplan::solver::setups {

/// What all lanes of a search share. Every solution in a lane cuts all of the instance's demand.
struct Goal {
    const Instance& instance;
    const Valuation& valuation;
    /// No solution has a lower stock price, and none has fewer runs.
    Price least_price = 0;
    Count fewest_runs = 0;
    /// The search adds no run beyond these to save stock.
    Count most_runs = unlimited;
    bool keeps_front = false;
};

/// One thread's search for a better solution: it takes some runs out, and cuts their pieces anew.
class Lane {
public:
    Lane(const Goal& goal, const Solution& start, std::uint64_t seed, std::size_t beam_bytes);

    /// Makes a fresh start where that promises more, and then lowers the price and the number of runs.
    void search(Budget& budget);
    /// Lowers surplus and scrap as well.
    void polish(Budget& budget);

    /// Goes on from `solution` if that is better than the best.
    void adopt(const Solution& solution);

    [[nodiscard]] const Solution& best() const { return best_; }
    [[nodiscard]] const Score& best_score() const { return best_score_; }
    [[nodiscard]] const FrontArchive& front() const { return front_; }
    /// No solution has a lower price, or fewer runs.
    [[nodiscard]] bool is_unbeatable() const;

private:
    /// What a change may do to the score.
    enum class Leeway { none, surplus_and_scrap, one_more_run };

    void construct(Budget& budget);
    void improve(double beam_share, double repeats_share, Budget& budget);
    void beam_part(Budget& budget);
    void beam(std::size_t count, Count extra_runs, Budget& budget);
    void vary_repeats(Budget& budget);
    void recut_small_part(Leeway leeway, Budget& budget);
    bool wants_less_stock();
    void recut(bool saves_stock, Leeway leeway, const Style& style, Budget& budget);
    Count aim_at_less_stock();
    Count aim_at_fewer_runs();
    void commit(Solution& added, Leeway leeway, Budget& budget);
    [[nodiscard]] double mean_pieces() const;
    [[nodiscard]] double useful_start_work() const;

    Goal goal_;
    std::size_t beam_bytes_;
    Random random_;
    Rebuilder rebuilder_{random_};
    WorkingPlan plan_;
    Solution best_;
    Score best_score_;
    FrontArchive front_;
    int searches_ = 0;
    RunPlaces places_;
    Part part_;
};

}  // namespace cutplan::solver::setups

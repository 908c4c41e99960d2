#pragma once

#include <map>

#include "core/solver/rebuild/rebuilder.hpp"
#include "core/solver/search/working_plan.hpp"

namespace cutplan::solver::setups {

/// What is known not to be beaten.
struct Bounds {
    Price stock_price = 0;
    Count patterns = 0;
};

/// One thread's search for a better solution. Every solution that it holds cuts all of the instance's demand.
class Lane {
public:
    Lane(const Instance& instance, const Valuation& valuation, Bounds bounds, const Solution& start,
         std::uint64_t seed);

    /// Builds whole solutions afresh.
    void construct(Budget& budget);
    void beam(Budget& budget, std::size_t count);
    /// Lowers the price and the number of patterns.
    void improve(Budget& budget);
    /// Lowers surplus and scrap as well, and never goes back.
    void polish(Budget& budget);

    /// Goes on from `solution` if that is better than the best.
    void adopt(const Solution& solution);

    [[nodiscard]] const Solution& best() const { return best_; }
    [[nodiscard]] const Score& best_score() const { return best_score_; }
    /// No solution has a lower price, or fewer patterns.
    [[nodiscard]] bool is_unbeatable() const;

private:
    enum class Aim { no_worse, one_more_run, strictly_no_worse };

    bool recut(std::size_t count, Aim aim, const Style& style, Budget& budget);
    Count choose_target(Aim aim, bool saves_stock);
    bool commit(Solution& added, Aim aim, Budget& budget);

    const Instance& instance_;
    const Valuation& valuation_;
    Bounds bounds_;
    Random random_;
    Rebuilder rebuilder_{random_};
    WorkingPlan plan_;
    Solution best_;
    Score best_score_;
    RunPlaces places_;
    Part part_;
    Solution removed_;
};

}  // namespace cutplan::solver::setups

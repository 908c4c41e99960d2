#pragma once

#include "core/solver/fewer_patterns/moves/front_archive.hpp"
#include "core/solver/fewer_patterns/moves/working_plan.hpp"
#include "core/solver/fewer_patterns/rebuild/rebuilder.hpp"
#include "core/solver/fewer_patterns/rebuild/repeat_search.hpp"

namespace cutplan::solver {

/// What all lanes of a search share. Every solution in a lane cuts all of the instance's demand.
struct Aim {
    const Instance& instance;
    const Valuation& valuation;
    /// No solution has a lower stock price, and none has fewer runs.
    Price least_price = 0;
    Count fewest_runs = 0;
    /// The search adds no run beyond these to save stock.
    Count most_runs = unlimited;
    bool keeps_front = false;
    bool values_rests = solver::values_rests(instance);
};

/// What a change may do to the score.
enum class Leeway { none, surplus_and_scrap, one_more_run };

/// A solution and the tools that every move uses on it: a move picks `places`, cuts them out as a part, cuts the part
/// anew, and commits the result.
class Workbench {
public:
    Workbench(const Aim& aim, const Solution& start, std::uint64_t seed, std::size_t beam_bytes);

    [[nodiscard]] const Aim& aim() const { return aim_; }
    [[nodiscard]] const Instance& instance() const { return aim_.instance; }
    [[nodiscard]] std::size_t beam_bytes() const { return beam_bytes_; }
    Random& random() { return random_; }
    Rebuilder& rebuilder() { return rebuilder_; }
    RepeatSearch& repeat_search() { return repeat_search_; }

    [[nodiscard]] const WorkingPlan& plan() const { return plan_; }
    /// Under `max_open_stacks`: the plan's runs in an order that keeps to it.
    [[nodiscard]] const Solution& sequence() const { return sequence_; }
    [[nodiscard]] const Solution& best() const { return best_; }
    [[nodiscard]] const Score& best_score() const { return best_score_; }
    [[nodiscard]] const FrontArchive& front() const { return front_; }
    /// How often a change was kept.
    [[nodiscard]] Count changes() const { return changes_; }
    /// No solution has a lower price, or fewer runs.
    [[nodiscard]] bool is_unbeatable() const;

    /// Goes on from `solution` if that is better than the best.
    void adopt(const Solution& solution);
    void return_to_best();

    RunPlaces& places() { return places_; }
    /// Mostly takes the runs that earn a credit out of `places`, since few changes would keep it.
    void spare_remnants();
    /// What must be cut if the runs at `places` go.
    Part& cut_out(Budget& budget);
    /// Puts these runs of the part in the place of those that were cut out, if the score and `max_open_stacks` allow.
    void commit(Solution& added, Leeway leeway, Budget& budget);
    /// The same for runs of the instance that make up `sequence`, which keeps to `max_open_stacks`, with the others.
    void commit_in_order(const Solution& added, Solution sequence, Budget& budget);

private:
    [[nodiscard]] bool is_within(Leeway leeway, const Score& before) const;
    void note_change(Budget& budget);

    Aim aim_;
    std::size_t beam_bytes_;
    Random random_;
    Rebuilder rebuilder_{random_};
    RepeatSearch repeat_search_{random_};
    WorkingPlan plan_;
    Solution sequence_;
    Solution best_;
    Score best_score_;
    FrontArchive front_;
    Count changes_ = 0;
    RunPlaces places_;
    Part part_;
};

}  // namespace cutplan::solver

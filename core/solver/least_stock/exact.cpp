#include "core/solver/least_stock/exact.hpp"

#include <cmath>

#include "core/solver/base/solution.hpp"
#include "core/solver/least_stock/tree/run_search.hpp"
#include "core/solver/pattern/all_patterns.hpp"

namespace cutplan::solver {
namespace {

constexpr std::size_t most_listed_patterns = 2000;
constexpr Count most_runs_tried = 24;
/// Each further run multiplies the work at least by about this.
constexpr Count growth_for_a_run = 6;

/// Searches the solutions of one run, then of two, and so on.
class RisingRuns {
public:
    RisingRuns(const Instance& instance, const Instance& to_cut, Solution patterns, Price bound,
               const StackCheck& fits_stacks)
        : instance_{instance},
          to_cut_{to_cut},
          fits_stacks_{fits_stacks},
          search_{to_cut, std::move(patterns), bound},
          bound_{bound},
          step_{price_step(instance)} {
        for (std::size_t item = 0; item < instance.items.size(); ++item) {
            const Count uncut = instance.items[item].demand - to_cut.items[item].demand;
            missing_ += piece_length(instance, item) * static_cast<double>(uncut);
            below_least_ += piece_length(instance, item) *
                            static_cast<double>(std::max<Count>(uncut - instance.items[item].tolerance, 0));
            pieces_ += to_cut.items[item].demand;
        }
    }

    void start_from(const Solution& incumbent) { best_ = score_of(instance_, incumbent); }

    void offer(Solution solution) {
        merge_equal_runs(solution);
        if (const Score score = score_of(instance_, solution); score < best_ && fits_stacks_(instance_, solution)) {
            best_ = score;
            better_ = std::move(solution);
        }
    }

    [[nodiscard]] bool has_solution() const { return best_.below_least <= below_least_ && best_.missing <= missing_; }
    [[nodiscard]] std::optional<Solution>& better() { return better_; }

    /// Looks at stock prices up to `ceiling`; true if it saw all of those that could be better.
    bool improve(Price ceiling, Budget& budget) {
        Work last_work = 0;
        for (Count runs = 1; runs <= most_runs_tried; ++runs) {
            const auto most_price = [&] { return std::min(ceiling, price_to_beat(runs, runs < best_.patterns)); };
            if (most_price() < bound_ || !can_have(runs, most_price())) {
                return true;
            }
            const Work allowed = work_allowed(runs, budget);
            Budget share = budget.at_most(allowed);
            if (last_work > allowed / growth_for_a_run || !search(runs, most_price, share)) {
                return false;
            }
            last_work = share.spent();
        }
        return false;
    }

    /// Among the solutions of the best price and number of patterns, looks for less surplus and scrap.
    void break_ties(Budget& budget) {
        const Count runs = best_.patterns;
        if (has_solution() && runs <= most_runs_tried && best_.surplus + best_.scrap > 0) {
            const auto most_price = [&] { return best_.surplus + best_.scrap > 0 ? price_to_beat(runs, true) : -1; };
            search(runs, most_price, budget);
        }
    }

private:
    /// Beyond this, the search of so many runs shows that the last and largest search would not end in time.
    [[nodiscard]] Work work_allowed(Count runs, const Budget& budget) const {
        constexpr Work always_allowed = 1'000'000;
        const bool has_surplus =
            std::ranges::all_of(instance_.items, [](const Item& item) { return is_endless(item.most); });
        Count last = std::ssize(instance_.items) - (has_surplus ? 2 : 1);
        while (last > runs && price_to_beat(last, last < best_.patterns) < bound_) {
            --last;
        }
        Work allowed = budget.left();
        for (; runs < last; ++runs) {
            allowed = allowed / growth_for_a_run;
        }
        return std::max(allowed, always_allowed);
    }

    bool search(Count runs, const std::function<Price()>& most_price, Budget& budget) {
        const RunSearch::Found found = [&](const Solution& solution) {
            offer(solution);
            return most_price();
        };
        return search_.search(runs, most_price(), found, budget);
    }

    /// The highest stock price at which so many runs beat the best price with setups, or equal it.
    [[nodiscard]] Price price_to_beat(Count runs, bool or_equal) const {
        if (!has_solution()) {
            return LinearProgram::infinity;
        }
        const double steps = (best_.price - instance_.setup_price * static_cast<double>(runs)) / step_;
        constexpr double tolerance = 1e-7;
        return step_ * (or_equal ? std::floor(steps + tolerance) : std::ceil(steps - tolerance) - 1);
    }

    /// Each run of a best solution cuts a wanted piece, and uses stock.
    [[nodiscard]] bool can_have(Count runs, Price most_price) const {
        const Price cheapest = std::ranges::min(to_cut_.bins, {}, &Bin::price).price;
        return runs <= pieces_ && cheapest * static_cast<double>(runs * instance_.min_repeat) <= most_price;
    }

    const Instance& instance_;
    const Instance& to_cut_;
    const StackCheck& fits_stacks_;
    RunSearch search_;
    Price bound_;
    Price step_;
    double below_least_ = 0;
    double missing_ = 0;
    Count pieces_ = 0;
    Score best_{};
    std::optional<Solution> better_{};
};

}  // namespace

Exact solve_exactly(const Instance& instance, const LeastCost& least, const Solution& incumbent, Budget& budget,
                    const StackCheck& fits_stacks) {
    if (least.solution.empty() || instance.items.size() > RunSearch::most_items ||
        instance.bins.size() > RunSearch::most_bins || budget.exhausted_now()) {
        return {};
    }
    const Instance to_cut = covered_by(instance, least.solution);
    std::optional<Solution> patterns = all_patterns(to_cut, most_listed_patterns);
    budget.spend(100 * Work{patterns ? patterns->size() : most_listed_patterns});
    if (!patterns) {
        return {};
    }
    const Score least_score = score_of(instance, least.solution);
    const bool is_complete = least_score.missing == 0;
    RisingRuns search{instance, to_cut, std::move(*patterns), is_complete ? least.bound : 0, fits_stacks};
    search.start_from(incumbent);
    search.offer(least.solution);
    if (!fits_stacks(instance, least.solution)) {
        // The least stock is the narrowest search, and usually has a solution with few open stacks as well.
        Budget share = budget.part(0.5);
        search.improve(stock_price(instance, least.solution), share);
    }
    const Work before = budget.spent();
    const bool is_exhaustive = search.improve(LinearProgram::infinity, budget);
    if (is_exhaustive) {
        Budget share = budget.at_most(std::min(2'000'000 + 4 * (budget.spent() - before), budget.left() / 4));
        search.break_ties(share);
    }
    return {std::move(search.better()), is_exhaustive && is_complete && search.has_solution()};
}

}  // namespace cutplan::solver

#include "core/solver/fewer_patterns/beam/stages.hpp"

#include "core/solver/base/tuning.hpp"
#include "core/solver/least_stock/least_cost.hpp"
#include "core/solver/least_stock/lp/master.hpp"
#include "core/solver/least_stock/lp/simplex.hpp"
#include "core/solver/pattern/excerpt.hpp"
#include "core/solver/pattern/valuation.hpp"

namespace cutplan::solver {
namespace {

constexpr Count table_cells_in_a_lane = 1 << 17;

/// Numbered like the part's runs.
Instance instance_of(const Instance& whole, const Part& part) {
    Instance instance{.limits = whole.limits,
                      .min_repeat = part.min_repeat,
                      .kerf = whole.kerf,
                      .table_cells = table_cells_in_a_lane};
    for (const Need& need : part.needs) {
        instance.items.push_back({need.size, need.least, need.most, 0, need.slant});
    }
    for (const Source& source : part.sources) {
        instance.bins.emplace_back(whole.bins[source.bin]).available = source.available;
    }
    return instance;
}

class Stages {
public:
    Stages(const Instance& whole, const Part& part, Count most_runs, Random& random)
        : instance_{instance_of(whole, part)},
          done_{instance_, Remainder::Surplus::to_save_patterns},
          master_{instance_, Goal::price, std::make_unique<DenseSimplex>()},
          rest_{part},
          allowance_{part.allowance},
          most_runs_{most_runs},
          random_{random} {
        for (int need = 0; need < std::ssize(rest_.needs); ++need) {
            rest_.needs[need].item = need;
        }
    }

    std::optional<Solution> cut(const BeamStyle& style, Budget& budget) && {
        const BeginningCheck check = [this](Solution runs, Budget& share) {
            return !is_wary_ || may_follow(std::move(runs), share);
        };
        for (int failures = 0; failures < tuning.failed_stages && !rest_.needs.empty() &&
                               std::ssize(done_.runs) < most_runs_ && !budget.exhausted_now();) {
            const std::size_t safe = done_.runs.size();
            {
                Budget share = budget.part(tuning.stage_share);
                take(beam_search(rest_, hints(share), most_runs_ - std::ssize(done_.runs), style, check, random_,
                                 share));
            }
            while (done_.runs.size() > safe && !complete(budget)) {
                is_wary_ = true;
                for (std::size_t back = 1 + (done_.runs.size() - safe) / 4; back > 0; --back) {
                    done_.take_back();
                }
            }
            failures += done_.runs.size() == safe ? 1 : 0;
        }
        return std::move(best_);
    }

private:
    /// Runs of the present stage's part.
    void take(Solution runs) {
        for (Run& run : runs) {
            for (Entry& entry : run.layout) {
                entry.item = rest_.needs[entry.item].item;
            }
            done_.take(std::move(run));
        }
    }

    /// The relaxation's patterns, as runs of the present stage's part.
    Solution hints(Budget& budget) {
        master_.solve(done_, {}, {}, budget);
        Solution runs;
        for (const Column& column : master_.columns()) {
            Run run{column.bin, column.layout};
            const auto is_needed = [this](const Entry& entry) { return entry.count <= done_.need[entry.item]; };
            if (std::ranges::all_of(run.layout, is_needed)) {
                for (Entry& entry : run.layout) {
                    entry.item = static_cast<int>(std::ranges::lower_bound(rest_.needs, entry.item, {}, &Need::item) -
                                                  rest_.needs.begin());
                }
                runs.push_back(std::move(run));
            }
        }
        return runs;
    }

    /// By the linear relaxation of what the runs leave.
    bool may_follow(Solution runs, Budget& budget) {
        const std::size_t before = done_.runs.size();
        take(std::move(runs));
        const Price step = price_step(instance_);
        const Master::Answer answer = master_.solve(done_, {}, {allowance_, allowance_ + step / 2, step}, budget);
        while (done_.runs.size() > before) {
            done_.take_back();
        }
        return answer.bound <= allowance_;
    }

    /// False if what is left cannot be cut within the allowance; else that is the next stage's part.
    bool complete(Budget& budget) {
        const std::vector<int> items = done_.needed_items();
        const Excerpt excerpt{instance_, done_, items};
        const Instance& left = excerpt.instance();
        Budget share = budget.at_most(tuning.completion_work * ((20 + std::ssize(items)) * (20 + std::ssize(items))));
        share.spend(5000);
        const LeastCost least = least_cost(left, {}, share, random_);
        const Price allowance = allowance_ - stock_price(instance_, done_.runs);
        if (least.bound > allowance || !least.may_be_complete) {
            return false;
        }
        Solution all = excerpt.joined_with(least.solution);
        if (stock_price(left, least.solution) <= allowance && score_of(left, least.solution).missing == 0 &&
            std::ssize(all) <= (best_ ? std::ssize(*best_) : most_runs_)) {
            best_ = std::move(all);
        }
        rest_ = Valuation{left, least.duals, least.bin_duals}.whole();
        rest_.allow(allowance);
        for (Need& need : rest_.needs) {
            need.item = items[need.item];
        }
        return true;
    }

    Instance instance_;
    Remainder done_;
    Master master_;
    /// A need's `item` is its place in the first part.
    Part rest_;
    Price allowance_;
    Count most_runs_;
    Random& random_;
    /// A beginning has been a dead end, so that it pays to check every one.
    bool is_wary_ = false;
    std::optional<Solution> best_;
};

}  // namespace

std::optional<Solution> cut_in_stages(const Instance& instance, const Part& part, Count most_runs,
                                      const BeamStyle& style, Random& random, Budget& budget) {
    return Stages{instance, part, most_runs, random}.cut(style, budget);
}

}  // namespace cutplan::solver

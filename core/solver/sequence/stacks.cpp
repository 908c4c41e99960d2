#include "core/solver/sequence/stacks.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "core/solver/base/random.hpp"

namespace cutplan::solver {
namespace {

constexpr Work work_for_one_order = 3'000'000;

/// Depth-first search for the order in which to finish the items. Finishing one takes all its runs, and so opens a
/// stack for every item that shares a run with it.
class ClosingSearch {
public:
    ClosingSearch(const Instance& instance, const Solution& solution, Count limit, Budget& budget)
        : solution_{solution},
          limit_{limit},
          budget_{budget},
          runs_(instance.items.size()),
          neighbours_(instance.items.size()),
          unopened_near_(instance.items.size()),
          state_(instance.items.size(), State::closed) {
        for (int run = 0; run < std::ssize(solution); ++run) {
            for (const Entry& entry : solution[run].layout) {
                runs_[entry.item].push_back(run);
            }
        }
        std::vector<int> seen_from(runs_.size(), -1);
        for (int item = 0; item < std::ssize(runs_); ++item) {
            link(item, seen_from);
        }
    }

    std::optional<Solution> find() {
        while (closed_.size() < items_.size()) {
            if (!advance() && !retreat()) {
                return std::nullopt;
            }
        }
        return sequence();
    }

private:
    enum class State : char { unopened, open, closed };
    struct Step {
        int item;
        std::size_t opened_before;
        bool forced;
    };
    /// Candidates are tried by rising rank.
    using Rank = std::int64_t;

    void link(int item, std::vector<int>& seen_from) {
        for (const int run : runs_[item]) {
            for (const Entry& entry : solution_[run].layout) {
                if (std::exchange(seen_from[entry.item], item) != item) {
                    neighbours_[item].push_back(entry.item);
                }
            }
        }
        budget_.spend(60 + 10 * std::ssize(neighbours_[item]));
        if (!runs_[item].empty()) {
            items_.push_back(item);
            state_[item] = State::unopened;
            unopened_near_[item] = std::ssize(neighbours_[item]);
        }
    }

    [[nodiscard]] Rank rank(int item) const {
        return ((2 * unopened_near_[item] + (state_[item] == State::open ? 0 : 1)) << 24U) + item;
    }

    /// Finishes the next item that has not been tried from here.
    bool advance() {
        budget_.spend(40 + std::ssize(items_));
        const Rank tried = std::exchange(tried_, -1);
        if (tried < 0 && dead_ends_.contains(hash_)) {
            return false;
        }
        const Count room = limit_ - (std::ssize(opened_) - std::ssize(closed_));
        int next = -1;
        for (const int item : items_) {
            if (state_[item] != State::closed && unopened_near_[item] <= room && rank(item) > tried &&
                (next < 0 || rank(item) < rank(next))) {
                next = item;
            }
        }
        if (next >= 0) {
            close(next);
        }
        return next >= 0;
    }

    /// Goes back to the last real choice.
    bool retreat() {
        dead_ends_.insert(hash_);
        while (!closed_.empty() && !budget_.exhausted()) {
            const Step step = closed_.back();
            reopen(step);
            if (!step.forced) {
                tried_ = rank(step.item);
                return true;
            }
            dead_ends_.insert(hash_);
        }
        return false;
    }

    void close(int item) {
        closed_.push_back({item, opened_.size(), unopened_near_[item] == 0});
        for (const int near : neighbours_[item]) {
            if (state_[near] == State::unopened) {
                opened_.push_back(near);
                set_state(near, State::open, -1);
            }
        }
        state_[item] = State::closed;
        hash_ ^= Random::mix(static_cast<std::uint64_t>(item) + 1);
    }

    void reopen(const Step& step) {
        closed_.pop_back();
        state_[step.item] = State::open;
        hash_ ^= Random::mix(static_cast<std::uint64_t>(step.item) + 1);
        for (; opened_.size() > step.opened_before; opened_.pop_back()) {
            set_state(opened_.back(), State::unopened, 1);
        }
    }

    void set_state(int item, State state, Count change) {
        state_[item] = state;
        for (const int near : neighbours_[item]) {
            unopened_near_[near] += change;
        }
    }

    [[nodiscard]] Solution sequence() const {
        Solution ordered;
        std::vector<bool> placed(solution_.size());
        for (const Step& step : closed_) {
            for (const int run : runs_[step.item]) {
                if (!placed[run]) {
                    placed[run] = true;
                    ordered.push_back(solution_[run]);
                }
            }
        }
        return ordered;
    }

    const Solution& solution_;
    Count limit_;
    Budget& budget_;
    std::vector<std::vector<int>> runs_;
    /// An item is its own neighbour.
    std::vector<std::vector<int>> neighbours_;
    std::vector<Count> unopened_near_;
    std::vector<State> state_;
    std::vector<int> items_;
    std::vector<int> opened_;
    std::vector<Step> closed_;
    std::uint64_t hash_ = 0;
    std::unordered_set<std::uint64_t> dead_ends_;
    Rank tried_ = -1;
};

}  // namespace

Count peak_stacks(const Instance& instance, const Solution& sequence) {
    std::vector<int> runs_left(instance.items.size());
    for (const Run& run : sequence) {
        for (const Entry& entry : run.layout) {
            ++runs_left[entry.item];
        }
    }
    const std::vector<int> runs_in_all = runs_left;
    Count open = 0;
    Count peak = 0;
    for (const Run& run : sequence) {
        Count finished = 0;
        for (const Entry& entry : run.layout) {
            open += runs_left[entry.item] == runs_in_all[entry.item] ? 1 : 0;
            finished += --runs_left[entry.item] == 0 ? 1 : 0;
        }
        peak = std::max(peak, open);
        open -= finished;
    }
    return peak;
}

std::optional<Solution> order_within(const Instance& instance, const Solution& solution, Count limit, Budget& budget) {
    return ClosingSearch{instance, solution, limit, budget}.find();
}

bool fits_open_stacks(const Instance& instance, const Solution& solution) {
    if (instance.max_open_stacks >= unlimited || peak_stacks(instance, solution) <= instance.max_open_stacks) {
        return true;
    }
    Budget budget{work_for_one_order};
    return order_within(instance, solution, instance.max_open_stacks, budget).has_value();
}

Solution order_for_few_stacks(const Instance& instance, const Solution& solution) {
    Solution best = solution;
    Count limit = std::min(peak_stacks(instance, best) - 1, instance.max_open_stacks);
    Budget budget{work_for_one_order};
    while (auto better = order_within(instance, solution, limit, budget)) {
        best = std::move(*better);
        limit = peak_stacks(instance, best) - 1;
        if (limit <= 0 || budget.exhausted()) {
            break;
        }
    }
    return best;
}

}  // namespace cutplan::solver

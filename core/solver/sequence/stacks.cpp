#include "core/solver/sequence/stacks.hpp"
#include "core/solver/base/solution.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>
#include <utility>

namespace cutplan::solver {
namespace {

constexpr Work work_for_one_order = 3'000'000;
constexpr std::size_t most_items_to_try_all = 200;

/// The same runs with the items of each stack as one, where any share a stack.
const Solution& by_stacks(const Instance& instance, const Solution& runs, Solution& storage) {
    if (instance.stack_of.empty()) {
        return runs;
    }
    for (const Run& run : runs) {
        Layout& layout = storage.emplace_back().layout;
        for (const Entry& entry : run.layout) {
            add_pieces(layout, instance.stack_of[entry.item], entry.count);
        }
    }
    return storage;
}

/// Depth-first search for the order in which to finish the items. Finishing one takes all its runs, and so opens a
/// stack for every item that shares a run with it.
class ClosingSearch {
public:
    ClosingSearch(const Instance& instance, const Solution& solution, Count limit, Budget& budget)
        : solution_{solution},
          stacks_{by_stacks(instance, solution, storage_)},
          limit_{limit},
          budget_{budget},
          runs_(instance.items.size()),
          neighbours_(instance.items.size()),
          unopened_near_(instance.items.size()),
          state_(instance.items.size(), State::closed) {
        for (int run = 0; run < std::ssize(solution); ++run) {
            for (const Entry& entry : stacks_[run].layout) {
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
            for (const Entry& entry : stacks_[run].layout) {
                if (std::exchange(seen_from[entry.item], item) != item) {
                    neighbours_[item].push_back(entry.item);
                }
            }
        }
        budget_.spend(Work{60 + 10 * std::ssize(neighbours_[item])});
        if (!runs_[item].empty()) {
            items_.push_back(item);
            state_[item] = State::unopened;
            unopened_near_[item] = std::ssize(neighbours_[item]);
        }
    }

    [[nodiscard]] Rank rank(int item) const {
        return ((2 * unopened_near_[item] + (state_[item] == State::open ? 0 : 1)) << 24U) + item;
    }

    /// Among very many items, only the open ones are worth the time, or else any one that is not yet begun.
    const std::vector<int>& candidates() {
        if (items_.size() <= most_items_to_try_all) {
            return items_;
        }
        std::erase_if(shortlist_, [this](int item) { return state_[item] != State::open; });
        for (; shortlist_.empty(); next_unopened_ = (next_unopened_ + 1) % items_.size()) {
            if (state_[items_[next_unopened_]] == State::unopened) {
                first_choice_.assign(1, items_[next_unopened_]);
                return first_choice_;
            }
        }
        return shortlist_;
    }

    /// Finishes the next item that has not been tried from here.
    bool advance() {
        const std::vector<int>& choices = candidates();
        budget_.spend(Work{40 + 2 * std::ssize(choices)});
        const Rank tried = std::exchange(tried_, -1);
        if (tried < 0 && dead_ends_.contains(hash_)) {
            return false;
        }
        const Count room = limit_ - (std::ssize(opened_) - std::ssize(closed_));
        int next = -1;
        for (const int item : choices) {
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
                shortlist(near);
                set_state(near, State::open, -1);
            }
        }
        state_[item] = State::closed;
        hash_ ^= Random::mix(static_cast<std::uint64_t>(item) + 1);
    }

    void reopen(const Step& step) {
        closed_.pop_back();
        state_[step.item] = State::open;
        shortlist(step.item);
        hash_ ^= Random::mix(static_cast<std::uint64_t>(step.item) + 1);
        for (; opened_.size() > step.opened_before; opened_.pop_back()) {
            set_state(opened_.back(), State::unopened, 1);
        }
    }

    void shortlist(int item) {
        if (items_.size() > most_items_to_try_all) {
            shortlist_.push_back(item);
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
    Solution storage_;
    const Solution& stacks_;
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
    /// Holds every open item, and perhaps some that no longer are.
    std::vector<int> shortlist_;
    std::vector<int> first_choice_;
    std::size_t next_unopened_ = 0;
    std::uint64_t hash_ = 0;
    std::unordered_set<std::uint64_t> dead_ends_;
    Rank tried_ = -1;
};

}  // namespace

Count peak_stacks(const Instance& instance, const Solution& sequence) {
    Solution storage;
    const Solution& stacks = by_stacks(instance, sequence, storage);
    std::vector<int> runs_left(instance.items.size());
    for (const Run& run : stacks) {
        for (const Entry& entry : run.layout) {
            ++runs_left[entry.item];
        }
    }
    const std::vector<int> runs_in_all = runs_left;
    Count open = 0;
    Count peak = 0;
    for (const Run& run : stacks) {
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
    if (!limits_stacks(instance) || peak_stacks(instance, solution) <= instance.max_open_stacks) {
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

Solution joined_in_order(Solution sequence) {
    Solution joined;
    std::map<std::pair<int, Layout>, std::size_t> places;
    for (Run& run : sequence) {
        const auto [found, is_new] = places.try_emplace({run.bin, run.layout}, joined.size());
        if (is_new) {
            joined.push_back(std::move(run));
        } else {
            joined[found->second].repeat += run.repeat;
        }
    }
    return joined;
}

Solution shuffled_blocks(const Instance& instance, const Solution& sequence, Random& random) {
    Solution storage;
    const Solution& stacks = by_stacks(instance, sequence, storage);
    std::vector<std::size_t> last_run(instance.items.size());
    for (std::size_t place = 0; place < sequence.size(); ++place) {
        for (const Entry& entry : stacks[place].layout) {
            last_run[entry.item] = place;
        }
    }
    std::vector<std::pair<std::size_t, std::size_t>> blocks;
    for (std::size_t place = 0; place < sequence.size(); ++place) {
        if (blocks.empty() || blocks.back().second < place) {
            blocks.emplace_back(place, place);
        }
        for (const Entry& entry : stacks[place].layout) {
            blocks.back().second = std::max(blocks.back().second, last_run[entry.item]);
        }
    }
    random.shuffle(blocks);
    Solution shuffled;
    for (const auto& [first, last] : blocks) {
        const bool reversed = random.chance(0.5);
        for (std::size_t step = 0; step <= last - first; ++step) {
            shuffled.push_back(sequence[reversed ? last - step : first + step]);
        }
    }
    return shuffled;
}

}  // namespace cutplan::solver

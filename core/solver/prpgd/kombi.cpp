#include "core/solver/prpgd/kombi.hpp"

#include <algorithm>
#include <array>

#include "core/solver/base/solution.hpp"
#include "core/solver/prpgd/regroup.hpp"

namespace cutplan::solver::paper {
namespace {

/// Tries each run in groups with earlier ones. New runs go to the end and replaced ones keep their place with a repeat
/// of zero, so no group is tried twice.
class Combiner {
public:
    Combiner(const Instance& instance, Solution runs, Budget& budget)
        : instance_{instance},
          budget_{budget},
          regrouper_{instance, budget},
          runs_{std::move(runs)},
          uses_(instance.items.size()) {}

    Solution combine() && {
        std::array<std::size_t, Regrouper::most_runs + 1> tried{};
        std::size_t size = 2;
        while (size <= Regrouper::most_runs && !budget_.exhausted()) {
            if (tried[size] == runs_.size()) {
                ++size;
            } else if (std::optional<Solution> fewer = extend_with(tried[size]++, size)) {
                runs_.insert(runs_.end(), fewer->begin(), fewer->end());
                size = 2;
            }
        }
        merge_equal_runs(runs_);
        return std::move(runs_);
    }

private:
    /// Adds a run to the group, and earlier ones up to `size`. A group that can be replaced is marked so.
    std::optional<Solution> extend_with(std::size_t index, std::size_t size) {
        Run& run = runs_[index];
        budget_.spend(Work{10 + 5 * std::ssize(run.layout)});
        if (run.repeat == 0) {
            return std::nullopt;
        }
        group_.push_back(&run);
        count_uses(run, 1);
        std::optional<Solution> fewer;
        if (has_room_in(static_cast<Count>(size) - 1)) {
            if (group_.size() == size) {
                fewer = regrouper_.regroup(group_);
            }
            while (group_.size() < size && index-- > 0 && !fewer && !budget_.exhausted()) {
                fewer = extend_with(index, size);
            }
        }
        count_uses(run, -1);
        group_.pop_back();
        if (fewer) {
            run.repeat = 0;
        }
        return fewer;
    }

    void count_uses(const Run& run, int change) {
        for (const Entry& entry : run.layout) {
            const bool was_used = uses_[entry.item] > 0;
            uses_[entry.item] += change;
            if (was_used != (uses_[entry.item] > 0)) {
                const Size size = instance_.items[entry.item].size;
                one_of_each_ += change * size;
                long_items_ += 2 * size > instance_.bins[0].capacity ? change : 0;
            }
        }
    }

    /// Each item of the group needs a place in some layout, and no two longer than half share one.
    [[nodiscard]] bool has_room_in(Count layouts) const {
        return long_items_ <= layouts && one_of_each_ <= layouts * instance_.bins[0].capacity;
    }

    const Instance& instance_;
    Budget& budget_;
    Regrouper regrouper_;
    Solution runs_;
    std::vector<const Run*> group_;
    /// How many runs of the group cut each item.
    std::vector<int> uses_;
    Size one_of_each_ = 0;
    Count long_items_ = 0;
};

}  // namespace

Solution combine_runs(const Instance& instance, Solution solution, Budget& budget) {
    // Runs with low repeats combine most often, so a short budget goes to them.
    std::stable_sort(solution.begin(), solution.end(), [](const Run& a, const Run& b) { return a.repeat < b.repeat; });
    return Combiner{instance, std::move(solution), budget}.combine();
}

}  // namespace cutplan::solver::paper

#pragma once

#include "core/solver/base/budget.hpp"
#include "core/solver/base/random.hpp"
#include "core/solver/base/solution.hpp"
#include "core/solver/pattern/valuation.hpp"

namespace cutplan::solver {

/// Places in a solution.
using RunPlaces = std::vector<int>;

/// A solution that is changed a few runs at a time, with indexes that keep each change independent of its size.
/// It must cut all of the instance's demand.
class WorkingPlan {
public:
    WorkingPlan(const Instance& instance, const Solution& solution);

    [[nodiscard]] const Solution& runs() const { return runs_; }
    [[nodiscard]] const RunPlaces& runs_with(int item) const { return runs_with_[item]; }
    /// The place of this run's pattern; negative if it has none.
    [[nodiscard]] int find(const Run& run) const;
    [[nodiscard]] Price stock_price() const { return stock_price_; }
    [[nodiscard]] Score score() const;

    /// Fills `part` with what must be cut if the runs at `places` go, with their price as its allowance. Its sources
    /// are their bins and a few others.
    void cut_out(const RunPlaces& places, const Valuation& valuation, Random& random, Part& part, Budget& budget);

    /// Takes out the runs at `places`, and joins `added` to the rest.
    void replace(RunPlaces& places, const Solution& added);
    /// Takes back the last `replace`, which put in `added`.
    void undo(const Solution& added);

private:
    void book(const Run& run, Count times);
    void add(const Run& run);
    Run remove(int place);

    const Instance* instance_;
    Solution runs_;
    Solution removed_;
    std::vector<RunPlaces> runs_with_;
    std::vector<Count> made_;
    std::vector<Count> used_;
    Price stock_price_ = 0;
    Price credit_ = 0;
    WideSize surplus_size_ = 0;
    Count surplus_pieces_ = 0;
    WideSize scrap_ = 0;

    /// All zero between calls.
    std::vector<Count> freed_pieces_;
    std::vector<int> touched_;
    std::vector<Entry> freed_stock_;
};

}  // namespace cutplan::solver

#pragma once

#include <array>

#include "core/solver/least_stock/lp/master.hpp"

namespace cutplan::solver {

/// Tries every solution of a small instance that has at most so many runs and at most a given stock price. It takes
/// runs by falling repeat, so the first must cut a large share, and prunes with the duals of what each run leaves.
class RunSearch {
public:
    static constexpr std::size_t most_items = 10;
    static constexpr std::size_t most_bins = 16;

    /// Takes a complete solution and returns the highest stock price that is still of interest.
    using Found = std::function<Price(const Solution&)>;

    /// `patterns` are all_patterns of the instance, and `bound` a lower bound on the stock price.
    RunSearch(const Instance& instance, Solution patterns, Price bound);

    /// False if the budget ran out first.
    bool search(Count most_runs, Price most_price, const Found& found, Budget& budget);

private:
    using Counts = std::array<Count, most_items>;

    /// The relaxation's prices, scaled so that no pattern is worth more than its bin's price and premium.
    struct Duals {
        std::array<double, most_items> items{};
        std::array<double, most_bins> premiums{};
    };

    struct Choice {
        std::size_t pattern = 0;
        /// The price that each repeat wastes, by the duals.
        double loss = 0;
        Count most_repeats = 0;
    };

    /// The runs still to choose come after this one in the order of repeat, then pattern.
    struct Position {
        Count runs_left = 0;
        Count repeat = 0;
        std::size_t pattern = 0;
        Price spent = 0;
    };

    [[nodiscard]] bool is_over() const { return most_price_ < bound_ || budget_->exhausted(); }
    [[nodiscard]] bool is_complete() const;
    [[nodiscard]] Price price_to_come(const Duals& duals) const;
    [[nodiscard]] Count stock_to_come(Price price) const;
    [[nodiscard]] Count fewest_repeats(const Position& position, Count stock) const;
    [[nodiscard]] bool one_run_may_finish(const Position& position, Count stock) const;
    bool refresh(Duals& duals);
    void list_choices(const Position& position, const Duals& duals, double slack);
    void descend(const Position& position, const Duals& inherited);
    void try_run(const Position& position, std::size_t pattern, Count repeat, const Duals& duals);
    void count(std::size_t pattern, Count repeat);
    [[nodiscard]] Solution chosen_runs() const;

    const Instance& instance_;
    Solution patterns_;
    std::vector<Counts> counts_{};
    Price bound_;
    Size capacity_;
    Price cheapest_ = LinearProgram::infinity;
    Price dearest_ = 0;
    Master master_;
    /// Its runs are left out, as no pattern runs twice.
    Remainder remainder_;
    std::vector<std::pair<std::size_t, Count>> path_{};
    /// For each depth, the patterns that are still possible.
    std::vector<std::vector<Choice>> choices_{};
    Price most_price_ = 0;
    const Found* found_ = nullptr;
    Budget* budget_ = nullptr;
};

}  // namespace cutplan::solver

#pragma once

#include <array>
#include <optional>
#include <span>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/instance.hpp"

namespace cutplan::solver::paper {

/// Looks for a way to cut the pieces of two to four runs from as much stock with one run less.
class Regrouper {
public:
    static constexpr std::size_t most_runs = 4;

    Regrouper(const Instance& instance, Budget& budget) : instance_{instance}, budget_{budget} {}

    std::optional<Solution> regroup(std::span<const Run* const> group);

private:
    /// A number for each of the new runs; zero for those not in use.
    using PerRun = std::array<Count, most_runs - 1>;
    using Fills = std::array<Size, most_runs - 1>;

    /// An item of the group, and the ways to deal its pieces out under the repeats being tried.
    struct Need {
        int item = 0;
        Size size = 0;
        Count pieces = 0;
        Count most_in_layout = 0;
        std::size_t first_way = 0;
        std::size_t end_way = 0;
        std::size_t chosen_way = 0;
        /// The least that the needs after this one add to each layout.
        Fills least_later{};
    };

    void gather(std::span<const Run* const> group);
    void list_repeats(std::span<const Run* const> group);
    bool find_repeats();
    bool try_repeats(PerRun repeats);
    bool list_ways(Need& need);
    void prepare_dealing();
    bool deal(std::size_t depth, Fills fills);
    [[nodiscard]] Solution dealt_runs() const;

    const Instance& instance_;
    Budget& budget_;
    std::size_t runs_ = 0;
    Count stock_ = 0;
    std::vector<Need> needs_;
    std::vector<Count> candidates_;
    PerRun repeats_{};
    std::vector<PerRun> ways_;
    std::vector<Need*> dealing_order_;
    Count steps_left_ = 0;
};

}  // namespace cutplan::solver::paper

#pragma once

#include <limits>

#include "core/solver/base/budget.hpp"
#include "core/solver/least_stock/greedy/endings.hpp"
#include "core/solver/pattern/remainder.hpp"

namespace cutplan::solver {

/// Chooses the next run from the first bin: of those that waste almost nothing, the one that takes the most binary
/// digits off what is still needed, while it leaves a remainder that packs well.
class RunChooser {
public:
    struct Taste {
        /// For cutting down the largest needs, which only pack with each other.
        double levelling = 0;
        /// For cutting long pieces and keeping short ones, which the last patterns need.
        double thrift = 0;
        /// A run may waste this many lengths' shares of the spare space.
        double waste = 0;
    };

    /// `items` are those still needed, and `spare` is the space that all the runs to come may leave.
    RunChooser(const Instance& instance, const Remainder& remainder, const std::vector<int>& items, double spare,
               const Taste& taste);

    /// Has no repeats if there is none.
    Run choose(Budget& budget);

private:
    struct Option {
        int item = 0;
        Count count = 0;
        Size size = 0;
        double gain = 0;
        double density = 0;
    };

    [[nodiscard]] std::vector<Count> finishing_repeats() const;
    [[nodiscard]] double gain_of(int item, Count count) const;
    void try_repeat(Count repeat, Budget& budget);
    void extend(std::size_t first, Size space, double gain);
    void end_with(std::initializer_list<int> items, double gain);
    void keep(double gain);

    const Instance& instance_;
    const std::vector<Count>& need_;
    const std::vector<int>& items_;
    Endings endings_;
    double most_waste_;
    double levelling_ = 0;
    /// For each item, its size over the mean size, and what thrift charges for a piece of it.
    std::vector<double> weights_;
    std::vector<double> charges_;

    Count repeat_ = 0;
    Size most_space_ = 0;
    std::vector<Option> options_{};
    std::vector<Count> counts_;
    Count steps_left_ = 0;
    Run best_{};
    double best_gain_ = std::numeric_limits<double>::lowest();
};

}  // namespace cutplan::solver

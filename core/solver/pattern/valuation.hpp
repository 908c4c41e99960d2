#pragma once

#include "core/solver/pattern/part.hpp"

namespace cutplan::solver {

/// The worth of every item and bin of an instance; makes its parts.
class Valuation {
public:
    /// Without duals, both measures are by material.
    Valuation(const Instance& instance, const std::vector<double>& duals, const std::vector<double>& bin_duals);

    /// Empties the part, and gives it the instance's `min_repeat`.
    void begin(Part& part) const;
    /// Add them by rising item.
    void add_need(Part& part, int item, Count least, Count most) const;
    /// Add them after the needs.
    void add_source(Part& part, int bin, Count available) const;

    /// All of the instance, with no allowance yet.
    [[nodiscard]] Part whole() const;

private:
    const Instance& instance_;
    std::vector<Worth> items_;
    std::vector<Worth> bins_;
};

/// Renumbers a part's runs to the instance's bins and items.
void to_instance(const Part& part, Solution& runs);

}  // namespace cutplan::solver

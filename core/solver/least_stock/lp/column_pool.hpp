#pragma once

#include <unordered_map>

#include "core/solver/linear_program.hpp"
#include "core/solver/pattern/repeat_rules.hpp"

namespace cutplan::solver {

/// Whether the linear program needs a row for each bin.
inline bool counts_stock(const Instance& instance) {
    return instance.bins.size() != 1 || !is_endless(instance.bins.front().available) || has_min_fill(instance);
}

inline double as_limit(Count count) {
    return is_endless(count) ? LinearProgram::infinity : static_cast<double>(count);
}

/// A pattern as a variable of the linear program.
struct Column {
    int bin = 0;
    Layout layout{};
    /// Its repeat in the last optimum.
    double value = 0;
    /// How much more it may run.
    Count limit = unlimited;
    /// When it was last of use.
    std::uint64_t used_at = 0;
};

/// The patterns of a linear program that has a row for each item and then, if it counts_stock, one for each bin.
class ColumnPool {
public:
    /// The patterns follow the program's first `other_columns`. A bin's price times `price_scale` is their cost.
    ColumnPool(const Instance& instance, LinearProgram& program, int other_columns, double price_scale);

    [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
    [[nodiscard]] const Column* find(int bin, const Layout& layout) const;

    /// False if it is there already.
    bool add(int bin, const Layout& layout);

    /// Lets only the patterns run that the rules allow, and those in `ceilings` no more often than there.
    void restrict_to(const RepeatRules& rules, const Solution& ceilings);

    void note_values(std::span<const double> values);

    /// Keeps memory and the time of a pivot bounded. The pricer finds again what is missed.
    void forget_unused();

private:
    const Instance& instance_;
    LinearProgram& program_;
    int other_columns_;
    double price_scale_;
    bool counts_stock_;
    std::vector<Column> columns_{};
    std::unordered_map<std::uint64_t, std::size_t> places_{};
    std::uint64_t clock_ = 0;
};

}  // namespace cutplan::solver

#pragma once

#include <algorithm>
#include <utility>

#include "core/solver/base/solution.hpp"
#include "core/solver/pattern/rules.hpp"

namespace cutplan::solver {

/// Some runs, and what they leave to do.
struct Remainder {
    /// Surplus that saves no stock can still save a pattern.
    enum class Surplus { to_save_stock, to_save_patterns };

    explicit Remainder(const Instance& instance, Surplus surplus = Surplus::to_save_stock);

    void take(Run run);
    void take_back();

    /// The most pieces of an item that it makes sense to put in a new pattern that runs `repeat` times or more.
    [[nodiscard]] Count most_in_pattern(std::size_t item, Count repeat) const {
        const Count fitting = std::max<Count>(allowed[item], 0) / repeat;
        return fills_with_surplus ? fitting : std::min(fitting, divide_up(std::max<Count>(need[item], 0), repeat));
    }

    /// Whether cutting so many pieces of an item leaves some wanted that no later run can cut.
    [[nodiscard]] bool strands(std::size_t item, Count pieces, Count min_repeat) const {
        return solver::strands(need[item], allowed[item], pieces, min_repeat);
    }

    /// The highest repeat of a pattern that is allowed and, if above `min_repeat`, still of use.
    [[nodiscard]] Count most_repeats(int bin, const Layout& layout, Count min_repeat) const;

    /// The items of which pieces are still wanted, rising.
    [[nodiscard]] std::vector<int> needed_items() const;

    Solution runs{};
    /// For each item, the pieces still wanted and still allowed. Negative once too many are cut.
    std::vector<Count> need{};
    std::vector<Count> allowed{};
    /// For each bin, how many more must and may be used.
    std::vector<Count> fewest_stock{};
    std::vector<Count> most_stock{};
    bool fills_with_surplus = false;

private:
    void count(const Run& run, Count repeat);
};

}  // namespace cutplan::solver

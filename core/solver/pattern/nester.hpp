#pragma once

#include <utility>
#include <vector>

#include "core/solver/base/budget.hpp"
#include "core/solver/pattern/slants.hpp"

namespace cutplan::solver {

/// `unsure` counts as no, but for bounds.
enum class Fit { yes, no, unsure };

/// Finds the order and the ways in which slanted pieces lie on the stock: a depth-first search, the closest joint
/// first, which turns back once the joints take more than the sizes leave. Its answer depends on the pieces and the
/// space alone.
class Nester {
public:
    /// Whether `max_waste` applies: not to a pattern that is still to grow.
    enum class Rest { limited, any };

    /// One piece on the stock.
    struct Place {
        const Slant* slant = nullptr;
        const Slant::Way* way = nullptr;
    };

    /// The calling thread's, without pieces.
    static Nester& emptied();

    void add(const Slant* slant, Count count);

    /// `space` is what the pieces' sizes leave of the capacity.
    Fit fit(Size space, Rest rest, Work& work);

    /// The tightest row found, and of those the one with the fewest pieces turned. Empty only if `fit` is not yes.
    std::vector<Place> row(Size space);

private:
    struct Group {
        const Slant* slant;
        Count count;
    };
    struct Choice {
        Size added;
        /// Among equal joints, the lower goes first.
        int rank;
        int group;
        const Slant::Way* way;
    };
    /// What a row adds to the sizes, and its turned pieces.
    using Cost = std::pair<Size, Count>;

    [[nodiscard]] Size most_added() const;
    Size least_added();
    void begin(Size space, Rest rest);
    void list_choices(const Slant::End* last, Size spare);
    bool extend(const Slant::End* last, Cost cost);
    bool end_row(const Slant::End& last, Cost cost);

    /// By the slants' numbers.
    std::vector<Group> groups_;
    Count pieces_ = 0;
    std::vector<std::pair<Length, Count>> reaches_;

    Size space_ = 0;
    Size most_rest_ = 0;
    /// Any piece can be rolled together with all after it, so only one of each two such rows is looked at.
    bool skips_mirrors_ = false;
    bool goes_on_ = false;
    Count steps_left_ = 0;
    std::vector<Choice> choices_;
    std::vector<Place> path_;
    std::vector<Place> best_;
    Cost best_cost_{};
};

}  // namespace cutplan::solver

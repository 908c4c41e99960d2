#pragma once

#include "core/solver/base/budget.hpp"
#include "core/solver/pattern/remainder.hpp"

namespace cutplan::solver {

/// Fills one stock with pieces that a remainder still needs: the longest first, then backtracking for a smaller rest.
/// Its time does not depend on the resolution, and hardly on the number of lengths.
class FirstFit {
public:
    struct Effort {
        /// Stop at a pattern that leaves no more than this.
        Size good_space = 0;
        /// The backtracking allowed; with none, this is first fit decreasing.
        Count steps = 0;
        /// The pattern must hold the longest piece that fits.
        bool with_longest = false;
    };

    FirstFit(const Instance& instance, const Remainder& remainder);

    /// From now on, patterns must be able to run this often.
    void set_repeat(Count repeat);

    /// The longest item that can still be used, or the number of items.
    std::size_t longest() { return next_usable(0); }
    void give_up(std::size_t item) { next_[item] = item + 1; }

    /// The fullest pattern found, which may be empty or short of `min_fill`.
    Layout fill(const Room& room, const Effort& effort, Budget& budget);

    /// Adds surplus pieces to reach `min_fill`, as far as that is allowed.
    void top_up(int bin, Layout& layout) const;

private:
    [[nodiscard]] Count most_of(std::size_t item) const;
    [[nodiscard]] std::size_t first_fitting(std::size_t first, Size space) const;
    std::size_t next_usable(std::size_t item);
    [[nodiscard]] bool can_improve(std::size_t first, const Room& room) const;
    void extend(std::size_t first, const Room& room);
    bool try_counts(std::size_t item, const Room& room);
    [[nodiscard]] std::size_t stride_after(std::size_t misses) const;
    [[nodiscard]] bool is_done() const {
        return best_space_ <= effort_.good_space || steps_ + nesting_work_ / Work{100} > effort_.steps;
    }

    const Instance& instance_;
    const Remainder& remainder_;
    Count repeat_ = 1;
    std::vector<Size> sizes_{};
    /// Leads from an item that is used up towards the next one that is not.
    std::vector<std::size_t> next_{};
    /// At least the size of all usable pieces from each item on, up to the largest capacity.
    std::vector<Size> size_from_{};

    Effort effort_{};
    Count steps_ = 0;
    Work nesting_work_ = 0;
    Layout path_{};
    Layout best_{};
    Size best_space_ = 0;
};

}  // namespace cutplan::solver

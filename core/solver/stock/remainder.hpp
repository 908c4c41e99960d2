#pragma once

#include <algorithm>
#include <utility>

#include "core/solver/base/instance.hpp"

namespace cutplan::solver {

/// Whether a count began as `unlimited`, whatever has been taken from it since.
constexpr bool is_endless(Count count) {
    return count > unlimited / 2;
}

/// An item's length without the kerf.
inline double piece_length(const Instance& instance, std::size_t item) {
    return static_cast<double>(instance.items[item].size) - instance.kerf;
}

bool has_min_fill(const Instance& instance);
Size largest_capacity(const Instance& instance);

/// Whether any piece can be left out of any one stock. Then surplus never helps, and a search may cut too much and
/// take it off afterwards.
bool pieces_can_be_dropped(const Instance& instance);

/// Takes off the pieces beyond the demand; only where pieces_can_be_dropped.
void drop_surplus(const Instance& instance, Solution& solution);

/// Some runs, and what they leave to do.
struct Remainder {
    explicit Remainder(const Instance& instance);

    void take(Run run);
    void take_back();

    /// The most pieces of an item that it makes sense to put in a new pattern that runs `repeat` times or more.
    [[nodiscard]] Count most_in_pattern(std::size_t item, Count repeat) const {
        const Count fitting = std::max<Count>(room[item], 0) / repeat;
        return fills_with_surplus ? fitting : std::min(fitting, divide_up(std::max<Count>(need[item], 0), repeat));
    }

    /// Whether cutting so many pieces of an item leaves some wanted that no later run can cut.
    [[nodiscard]] bool strands(std::size_t item, Count pieces, Count min_repeat) const {
        return need[item] > pieces && room[item] - pieces < min_repeat;
    }

    /// The highest repeat of a pattern that is allowed and, if above `min_repeat`, still of use.
    [[nodiscard]] Count most_repeats(int bin, const Layout& layout, Count min_repeat) const;

    Solution runs{};
    /// For each item, the pieces still wanted and still allowed. Negative once too many are cut.
    std::vector<Count> need{};
    std::vector<Count> room{};
    /// For each bin, how many more must and may be used.
    std::vector<Count> fewest_stock{};
    std::vector<Count> most_stock{};
    bool fills_with_surplus = false;

private:
    void count(const Run& run, Count repeat);
};

/// The best solution so far: the least length missing, then the least stock price, then the fewest patterns.
class Incumbent {
public:
    explicit Incumbent(const Instance& instance);

    /// Keeps the solution if it is valid and better. It may cut too much where pieces_can_be_dropped.
    void offer(Solution solution);

    [[nodiscard]] const Solution& solution() const { return solution_; }
    [[nodiscard]] double missing() const { return missing_; }
    [[nodiscard]] Price price() const { return price_; }
    [[nodiscard]] std::pair<double, Price> rank() const { return {missing_, price_}; }
    [[nodiscard]] bool meets(Price bound) const { return missing_ == 0 && price_ <= bound; }

private:
    const Instance& instance_;
    Solution solution_{};
    double missing_ = 0;
    Price price_ = 0;
};

}  // namespace cutplan::solver

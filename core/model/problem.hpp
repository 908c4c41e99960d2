#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "core/model/machine.hpp"

namespace cutplan {

/// Stands for "no limit" in a count, and leaves room to add to it.
inline constexpr Count unlimited = std::numeric_limits<Count>::max() / 4;

/// How many pieces beyond a line's quantity may be cut.
struct Surplus {
    bool any = false;
    /// Millionths of the quantity: 5% is 50,000.
    std::int64_t millionths = 0;

    friend bool operator==(const Surplus&, const Surplus&) = default;

    [[nodiscard]] constexpr Count most_for(Count quantity) const {
        return any ? unlimited : quantity + static_cast<Count>(Wide{quantity} * millionths / 1'000'000);
    }
};

struct Stock {
    std::string id{};
    Length length{};
    /// Absent: never runs out.
    std::optional<Count> quantity{};
    Cost cost{};
    Profile profile{};
};

/// A length and how many of it are wanted. `order` and `id` together are unique in a problem.
struct Line {
    std::string id{};
    Length length{};
    Count quantity = 0;
    /// Overrides the problem's surplus.
    std::optional<Count> max_quantity{};
    std::string label{};
    /// Empty outside the daemon.
    std::string order{};
    /// Lines with a higher urgency get their pieces earlier in a plan; it never costs stock or a pattern.
    int urgency = 0;
    /// From 0 to `quantity`. Overrides the problem's shortfall.
    std::optional<Count> min_quantity{};
    Ends ends{};
    /// Overrides the problem's profile.
    Profile profile{};

    [[nodiscard]] Piece piece() const { return {length, ends}; }
};

struct StartCut {
    Length length{};
    Count count = 0;
    /// As the pieces lie.
    Ends ends{};
};

/// One pattern of a plan to improve on.
struct StartPattern {
    std::string stock{};
    Count repeat = 0;
    std::vector<StartCut> cuts{};
};

struct Problem {
    Unit unit = Unit::mm;
    std::vector<Stock> stock{};
    Machine machine{};
    Surplus surplus{};
    std::vector<Line> lines{};
    std::vector<StartPattern> start{};
    /// How much of a line's quantity may stay uncut, where not all of it can be cut.
    Fraction shortfall{};
    /// Overrides the stock's profile.
    Profile profile{};

    /// The most pieces of `line` that a plan may cut.
    [[nodiscard]] Count most_for(const Line& line) const {
        return line.max_quantity.value_or(surplus.most_for(line.quantity));
    }

    /// The fewest pieces with which `line` is not unplanned.
    [[nodiscard]] Count least_for(const Line& line) const {
        return line.min_quantity.value_or(line.quantity - shortfall.of(line.quantity));
    }
};

}  // namespace cutplan

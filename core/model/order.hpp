#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/model/problem.hpp"
#include "core/model/time.hpp"

namespace cutplan {

struct OrderLine {
    /// Unique within the order.
    std::string id{};
    /// The line's own, or else the order's.
    std::string material{};
    Length length{};
    Count quantity = 0;
    std::optional<Count> max_quantity{};
    std::string label{};
    /// Overrides the order's shortfall.
    std::optional<Count> min_quantity{};
    Ends ends{};
    /// The line's own, or else the order's. Overrides the stock's.
    Profile profile{};

    [[nodiscard]] Piece piece() const { return {length, ends}; }

    friend bool operator==(const OrderLine&, const OrderLine&) = default;
};

struct Order {
    std::string id{};
    std::int64_t revision = 1;
    /// `due` as people read it (`2027-01-15`, or RFC 3339), and the moment that it stands for. Both or neither.
    std::string due{};
    std::optional<Timestamp> due_at{};
    std::int64_t priority = 0;
    std::string customer{};
    /// Empty: any machine.
    std::string machine{};
    /// Absent: the shop's.
    std::optional<Surplus> surplus{};
    std::vector<OrderLine> lines{};
    /// The message as it came, unknown keys included. It is stored, and never compared.
    std::string document{};
    /// For each started hour between `due_at` and the last piece. Absent: ten of its dearest stock piece.
    std::optional<Cost> late_cost{};
    /// No run with one of its pieces starts earlier.
    std::optional<Timestamp> not_before{};
    /// How far a line may fall short, in millionths of its quantity.
    std::int64_t shortfall_millionths = 0;

    /// The fewest pieces that satisfy `line`.
    [[nodiscard]] Count least_for(const OrderLine& line) const {
        const Count allowance = static_cast<Count>(Wide{line.quantity} * shortfall_millionths / 1'000'000);
        return line.min_quantity.value_or(line.quantity - allowance);
    }

    /// The most pieces of `line` that may be cut.
    [[nodiscard]] Count most_for(const OrderLine& line, const Surplus& shop_surplus) const {
        return line.max_quantity.value_or(surplus.value_or(shop_surplus).most_for(line.quantity));
    }
};

}  // namespace cutplan

#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/model/calendar.hpp"
#include "core/model/machine_times.hpp"
#include "core/model/order.hpp"
#include "core/model/plan.hpp"

namespace cutplan {

/// Whether one of `names` stands for the material. A name that ends in `*` stands for all that start with the rest.
bool names_material(const std::vector<std::string>& names, std::string_view material);

/// What is on a machine when it comes free.
struct Loaded {
    /// Empty: nothing.
    std::string material{};
    /// The last pattern, and how often it has run without a break. That counts towards `min_repeat`.
    std::optional<PatternKey> pattern{};
    Count repeat = 0;
    /// Lengths of `material` whose stacks are begun, for `max_open_stacks`.
    std::vector<Length> stacks{};
};

struct BookMachine {
    std::string id{};
    std::vector<std::string> materials{"*"};
    Machine limits{.max_angle = Angle{}};
    MachineTimes times{};
    Calendar calendar{};
    /// When its released work will be done. Absent, or before the book's `now`: at once.
    std::optional<Timestamp> free_at{};
    Loaded loaded{};
    /// Held or silent: it gets only what no other machine can cut, and nobody knows when that will be ready.
    bool held = false;
    /// It stands idle, and is to have a run at once if there is any that it may cut, even where another is quicker.
    bool waiting = false;
};

/// The pieces of a line that are still to be scheduled: `least <= quantity <= most`.
struct OpenPieces {
    Count quantity = 0;
    Count least = 0;
    Count most = 0;
};

struct BookOrder {
    /// Never null.
    std::shared_ptr<const Order> order{};
    /// One for each of its lines.
    std::vector<OpenPieces> open{};
    /// When the pieces that are released already will be cut. It is ready no sooner.
    std::optional<Timestamp> released_until{};
    /// For an order with no due date: it is scheduled as if due then, but never called late. Keeps it from starving.
    std::optional<Timestamp> wanted_by{};
};

/// An order of which nothing is released.
BookOrder whole_order(std::shared_ptr<const Order> order, const Surplus& shop_surplus);

/// All that a schedule is made from. It shares nothing that changes, so any thread can read it.
struct Book {
    Unit unit = Unit::mm;
    Timestamp now{};
    /// For the times that people read.
    TimeZone zone{};
    std::vector<BookMachine> machines{};
    /// The free stock of each material. Ids are unique within a material.
    std::map<std::string, std::vector<Stock>> stock{};
    /// Oldest first, with unique ids.
    std::vector<BookOrder> orders{};

    /// The order's own, or else ten of the dearest stock piece among its materials.
    [[nodiscard]] Cost late_cost(const Order& order) const;
};

}  // namespace cutplan

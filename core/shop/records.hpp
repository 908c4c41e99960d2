#pragma once

#include <compare>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/shop/states.hpp"

// What the shop remembers.
namespace cutplan {

/// Sorts the most urgent first: by priority, then due date, then age.
struct Urgency {
    Wide minus_priority = 0;
    Timestamp due{};
    std::int64_t number = 0;

    friend auto operator<=>(const Urgency&, const Urgency&) = default;
};

/// What the latest drafting said about a line's open pieces.
struct Outlook {
    bool planned = false;
    std::optional<Block> block{};

    friend bool operator==(const Outlook&, const Outlook&) = default;
};

struct LineRecord {
    Count released = 0;
    Count cut = 0;
    Outlook outlook{};

    friend bool operator==(const LineRecord&, const LineRecord&) = default;
};

/// Names pieces as their plan does. A later revision may no longer have that line.
struct TallyKey {
    std::string material{};
    Length length{};
    std::string line{};

    friend auto operator<=>(const TallyKey&, const TallyKey&) = default;
};

struct Tally {
    Count released = 0;
    Count cut = 0;

    friend bool operator==(const Tally&, const Tally&) = default;
};

struct OrderRecord {
    /// Grows with arrival, whatever the clock does.
    std::int64_t number = 0;
    /// The latest revision, without its document. Never null.
    std::shared_ptr<const Order> order{};
    Timestamp received_at{};
    std::optional<Timestamp> completed_at{};
    /// When a finished order last changed; its status is kept for a while from then.
    std::optional<Timestamp> finished_at{};
    OrderState state = OrderState::accepted;
    std::optional<Block> block{};
    /// One for each of the order's lines: the tallies, shared out.
    std::vector<LineRecord> lines{};
    std::map<TallyKey, Tally> tallies{};
    std::vector<PlanId> plans{};

    [[nodiscard]] bool cancelled() const { return state == OrderState::cancelled; }
    [[nodiscard]] bool finished() const { return cancelled() || state == OrderState::completed; }
    /// The pieces of a line that are still to be released.
    [[nodiscard]] Count open(std::size_t line) const;
    /// The most that may still be released of a line, surplus included.
    [[nodiscard]] Count allowed(std::size_t line, const Surplus& shop_surplus) const;
    [[nodiscard]] Urgency urgency() const;
    [[nodiscard]] OrderStatus status() const;

    /// Brings `lines` up to date with `tallies`.
    void share_out();
};

struct StockKey {
    std::string material{};
    std::string id{};

    friend auto operator<=>(const StockKey&, const StockKey&) = default;
};

struct StockRecord {
    Length length{};
    /// What is uncut, reserved included.
    Count quantity = 0;
    Count reserved = 0;
    std::optional<Cost> cost{};
    bool is_remnant = false;

    friend bool operator==(const StockRecord&, const StockRecord&) = default;

    [[nodiscard]] Count free() const { return std::max<Count>(0, quantity - reserved); }
    /// A remnant that is used up is forgotten.
    [[nodiscard]] bool gone() const { return is_remnant && quantity == 0 && reserved == 0; }
};

struct MachineRecord {
    bool held = false;
    /// The highest plan released to it, and the highest ended; 0 for none. A restore can raise both to an unused id.
    PlanId latest = 0;
    PlanId closed = 0;
    /// Its plan comes from a restored database, and may have been cut since.
    bool in_doubt = false;

    friend bool operator==(const MachineRecord&, const MachineRecord&) = default;

    [[nodiscard]] bool busy() const { return latest != closed; }
};

/// What one report adds to a day's figures, in nanometres. `product` includes `surplus`; the rest of `stock` is waste,
/// which includes `scrap`.
struct Yield {
    Timestamp at{};
    std::string machine{};
    std::string material{};
    Wide stock = 0;
    Wide product = 0;
    Wide surplus = 0;
    Wide scrap = 0;
    Wide remnant = 0;
    Count stock_used = 0;
    Count changeovers = 0;
};

/// Where one share of a cut stands.
struct Booking {
    Count released = 0;
    Count cut = 0;
    Count scrap = 0;

    friend bool operator==(const Booking&, const Booking&) = default;
};

/// One booking for each share of the cut. Scrap falls on surplus first, then on the last line; good pieces go to the
/// shares in order. An aborted plan keeps only its good pieces released.
std::vector<Booking> book_cut(const Cut& cut, Count done, Count scrap, bool aborted);

}  // namespace cutplan

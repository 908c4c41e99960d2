#pragma once

#include <compare>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/model/time_zone.hpp"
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
    /// The line has its least released, and no more of it can be planned.
    bool exhausted = false;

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
    Piece piece{};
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
    /// From the schedule. Settling the order clears it while that is blocked or finished.
    std::optional<Timestamp> ready_at{};
    /// From the schedule: why the order is late, if it is or comes to be.
    std::optional<Delay> late_reason{};
    /// Derived when the order is settled.
    bool late = false;

    [[nodiscard]] bool cancelled() const { return state == OrderState::cancelled; }
    [[nodiscard]] bool finished() const { return cancelled() || state == OrderState::completed; }
    /// The pieces of a line that are still to be released.
    [[nodiscard]] Count open(std::size_t line) const;
    /// Those of them that the line needs to have its least.
    [[nodiscard]] Count least(std::size_t line) const;
    /// The most that may still be released of a line, surplus included.
    [[nodiscard]] Count allowed(std::size_t line, const Surplus& shop_surplus) const;
    /// Absent unless the order is open and late.
    [[nodiscard]] std::optional<Delay> why_late() const;
    [[nodiscard]] Urgency urgency() const;
    [[nodiscard]] OrderStatus status() const;

    /// Brings `lines` up to date with `tallies`. A line that loses released pieces is no longer exhausted.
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
    std::string heat{};
    std::string location{};
    /// The stock that a remnant was cut from.
    std::string origin{};
    /// The number of the event that last set its quantity. A correction of earlier cuts leaves that count alone.
    std::int64_t stocktake = 0;
    Profile profile{};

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
    /// It is asked to stop its plan. Whatever ends the plan clears this.
    bool recalled = false;
    /// It has reported nothing for far longer than its stock piece should take.
    bool silent = false;

    friend bool operator==(const MachineRecord&, const MachineRecord&) = default;

    [[nodiscard]] bool busy() const { return latest != closed; }
};

/// The work between two of a machine's reports, and how long it took.
struct TimedWork {
    Count stock_pieces = 0;
    Count pieces = 0;
    Count changeovers = 0;
    Count material_changes = 0;
    Duration taken{};
};

/// What one report adds to a day's figures, in nanometres. `product` includes `surplus`; the rest of `stock` is waste,
/// which includes `scrap`.
struct Yield {
    /// In the shop's time zone.
    std::string day{};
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
/// shares in order. A dropped pattern keeps only its good pieces released.
std::vector<Booking> book_cut(const Cut& cut, Count done, Count scrap, bool dropped);

}  // namespace cutplan

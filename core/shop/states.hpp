#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/model/plan.hpp"
#include "core/model/schedule.hpp"
#include "core/shop/requests.hpp"

// What the shop publishes. These are plain values: any thread may keep and read a copy.
namespace cutplan {

enum class OrderState { accepted, planned, released, in_progress, blocked, completed, cancelled };
std::string_view state_name(OrderState state);
std::optional<OrderState> parse_order_state(std::string_view name);

/// Why something cannot be cut.
struct Block {
    Reason reason = Reason::out_of_stock;
    std::string message{};

    friend bool operator==(const Block&, const Block&) = default;
};
std::optional<Reason> parse_block_reason(std::string_view name);

std::optional<Delay> parse_delay(std::string_view name);

struct LineStatus {
    std::string id{};
    Count quantity = 0;
    Count released = 0;
    Count cut = 0;
    std::optional<Block> block{};

    friend bool operator==(const LineStatus&, const LineStatus&) = default;
};

struct OrderStatus {
    std::string order_id{};
    /// 0, with no lines, for an order that was cancelled before it came.
    std::int64_t revision = 0;
    OrderState state = OrderState::accepted;
    /// Present exactly when the state is `blocked`.
    std::optional<Block> block{};
    std::vector<LineStatus> lines{};
    std::vector<PlanId> plans{};
    /// As in the order; empty if it has none.
    std::string due{};
    /// The estimate, while the order is open and not blocked.
    std::optional<Timestamp> ready_at{};
    bool late = false;
    /// Only while it is open and late.
    std::optional<Delay> late_reason{};

    friend bool operator==(const OrderStatus&, const OrderStatus&) = default;
};

enum class PlanState { released, running, completed, aborted };
std::string_view state_name(PlanState state);
std::optional<PlanState> parse_plan_state(std::string_view name);

/// Stock pieces of one pattern that were cut one after another, on one day, and are alike.
struct Lot {
    Count count = 0;
    /// Empty if it is not known.
    std::string heat{};
    /// The id of their rests; empty if those are scrap.
    std::string remnant{};
    /// Those of their stock, when they were cut.
    std::string location{};
    std::string origin{};
    /// They were taken off the quantity of counted stock.
    bool taken = false;
    /// That of the last event before the first of them. It tells whether their stock has been counted since.
    std::int64_t number = 0;
    /// When the last of them was booked.
    Timestamp cut_at{};

    friend bool operator==(const Lot&, const Lot&) = default;
};

struct PatternProgress {
    Count done = 0;
    /// Spoilt pieces, for each of the pattern's cuts.
    std::vector<Count> scrap{};
    /// The pattern's stock is counted, not standard.
    bool counted = false;
    /// When `done` last rose.
    std::optional<Timestamp> cut_at{};
    /// In cutting order; their counts add up to `done`.
    std::vector<Lot> lots{};
    bool skipped = false;
    bool corrected = false;

    friend bool operator==(const PatternProgress&, const PatternProgress&) = default;
};

struct ReleasedPlan {
    PlanId id = 0;
    std::string machine{};
    std::string material{};
    PlanState state = PlanState::released;
    Timestamp released_at{};
    /// When it was completed or aborted.
    std::optional<Timestamp> ended_at{};
    /// Never null, and never changes.
    std::shared_ptr<const Plan> plan{};
    /// One for each pattern.
    std::vector<PatternProgress> progress{};
    Count corrections = 0;
    /// The stock pieces that earlier plans had of the run that its first pattern goes on with.
    Count run_before = 0;
    /// The lengths whose stacks it leaves open, on a machine that limits those.
    std::vector<Length> stacks{};

    /// Its first pattern is no changeover.
    [[nodiscard]] bool continues() const { return run_before > 0; }
    [[nodiscard]] bool ended() const { return state == PlanState::completed || state == PlanState::aborted; }
    /// Whatever is uncut of this pattern will stay so.
    [[nodiscard]] bool dropped(std::size_t place) const { return ended() || progress[place].skipped; }
    /// The stock pieces of this pattern that are still to be cut.
    [[nodiscard]] Count to_cut(std::size_t place) const {
        return dropped(place) ? 0 : plan->patterns[place].repeat - progress[place].done;
    }
};

/// The id that the rest of a pattern's next stock piece gets if that is of this heat; empty if the rest is scrap. Ids
/// for which `is_taken` holds are passed over.
std::string remnant_id(const ReleasedPlan& plan, std::size_t place, const std::string& heat,
                       const std::function<bool(const std::string&)>& is_taken = {});
/// The same, if the heat stays that of the stock piece before.
std::string next_remnant_id(const ReleasedPlan& plan, std::size_t place);

enum class JobState { cut, idle, held, recall };
std::string_view state_name(JobState state);

/// The one pattern to cut now. Unless the state is `cut`, only `closed` has a meaning, and in a recall `plan_id`.
struct Job {
    JobState state = JobState::idle;
    /// The machine's highest ended plan, or 0.
    PlanId closed = 0;
    PlanId plan_id = 0;
    Count seq = 0;
    Count of = 0;
    std::string material{};
    std::string stock{};
    Length stock_length{};
    Count repeat = 0;
    Count done = 0;
    Unit unit = Unit::mm;
    std::vector<Length> lengths{};
    std::vector<Count> counts{};
    /// How many the plan has had.
    Count corrections = 0;
    /// The id for the rest of the next stock piece; empty if that is scrap.
    std::string remnant{};
    /// One for each length, as the pieces lie. Empty for a machine that cuts only square.
    std::vector<Ends> ends{};

    friend bool operator==(const Job&, const Job&) = default;
};

/// With no more lengths than this in a pattern, a job message fits 4,096 bytes.
inline constexpr Count max_job_lengths = 64;

/// The entries that a job with slanted ends has room for, if no angle is written with more than `angle_bytes`.
constexpr Count max_job_cuts(std::size_t angle_bytes, bool tilted) {
    constexpr Count bytes_for_entries = 2'400;
    constexpr Count bytes_for_length_and_count = 28;
    const Count bytes_for_angles = (tilted ? 4 : 2) * (static_cast<Count>(angle_bytes) + 1);
    return std::min(max_job_lengths, bytes_for_entries / (bytes_for_length_and_count + bytes_for_angles));
}

struct QueuedDraft {
    std::string material{};
    /// Most urgent first.
    std::vector<std::string> orders{};
    /// Never null.
    std::shared_ptr<const Plan> plan{};
};

/// What is planned next for a machine, most urgent first.
struct Queue {
    std::string machine{};
    std::vector<QueuedDraft> drafts{};
};

/// One id of counted stock.
struct StockLevel {
    std::string id{};
    Length length{};
    Count quantity = 0;
    Count reserved = 0;
    bool is_remnant = false;
    std::optional<Cost> cost{};
    std::string heat{};
    std::string location{};
    /// The stock that a remnant was cut from.
    std::string origin{};
    Profile profile{};

    friend bool operator==(const StockLevel&, const StockLevel&) = default;
};

struct MaterialStock {
    std::string material{};
    /// By id.
    std::vector<StockLevel> stock{};

    friend bool operator==(const MaterialStock&, const MaterialStock&) = default;
};

/// One row of the event log. Empty texts and a `plan_id` of 0 do not apply.
struct Event {
    Timestamp at{};
    std::string kind{};
    std::string order_id{};
    PlanId plan_id = 0;
    std::string machine{};
    std::string detail{};
    /// Who was logged in to send the request that caused it.
    std::string user{};

    friend bool operator==(const Event&, const Event&) = default;
};

struct MachineOverview {
    std::string id{};
    /// False for a machine that has left the configuration with a plan unfinished.
    bool configured = true;
    bool feedback = true;
    Job job{};
    /// The latest, ended or not; null before the first.
    std::shared_ptr<const ReleasedPlan> plan{};
    Queue queue{};
    /// It has reported nothing for far longer than its stock piece should take.
    bool silent = false;
    std::optional<Timestamp> last_report{};
};

/// The shop at a glance.
struct ShopOverview {
    Unit unit = Unit::mm;
    std::vector<MachineOverview> machines{};
    std::size_t open_orders = 0;
    std::size_t blocked_orders = 0;
    /// The oldest hundred of them.
    std::vector<OrderStatus> blocked{};
};

}  // namespace cutplan

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/model/order.hpp"

// What senders ask of the shop, after parsing and defaults. Whoever builds a request has checked it against
// core/model/limits.hpp: ids are not empty, lengths and ordered quantities are positive, no count is negative.
namespace cutplan {

/// Below 2^31, so that it fits a PLC's DINT.
using PlanId = std::int64_t;
inline constexpr PlanId max_plan_id = 2'147'483'647;

/// Asks when an order would be ready. Nothing is stored.
struct Quote {
    std::string request_id{};
    Order order{};
    /// Else the order's id is made up, and no receipt names it.
    bool names_order = true;
};

struct Cancel {
    std::string order_id{};
};

struct StockEntry {
    /// Unique within the request.
    std::string id{};
    Length length{};
    Count quantity = 0;
    /// Absent: the length in the shop's unit.
    std::optional<Cost> cost{};
    /// Empty: as it was.
    std::string heat{};
    std::string location{};
    /// What it leaves out stays as it was.
    Profile profile{};
};

struct StockSet {
    std::string request_id{};
    std::string material{};
    std::vector<StockEntry> stock{};
};

/// What is absent or empty stays as it was.
struct StockChange {
    /// Unique within the request.
    std::string id{};
    /// Negative for a write-off.
    Count change = 0;
    std::optional<Length> length{};
    std::optional<Cost> cost{};
    std::string heat{};
    std::string location{};
    Profile profile{};
};

struct StockAdjust {
    std::string request_id{};
    std::string material{};
    std::vector<StockChange> stock{};
};

struct Scrap {
    /// May be zero where the cut is named.
    Length length{};
    Count count = 0;
    /// Which of the pattern's cuts, from 1. Absent: told by the length.
    std::optional<Count> cut{};
};

struct Progress {
    /// From the topic.
    std::string machine{};
    PlanId plan_id = 0;
    Count seq = 0;
    Count done = 0;
    std::vector<Scrap> scrap{};
    /// Of the stock pieces that this report adds; empty if it names none.
    std::string heat{};
    /// The job's `corrections`, as the sender last saw it.
    Count corrections = 0;
};

enum class Action { hold, resume, abort, complete, stopped, correct, skip };
std::string_view action_name(Action action);
std::optional<Action> parse_action(std::string_view name);

/// The reason for a skip that also writes the stock off.
inline constexpr std::string_view stock_missing = "stock_missing";

struct Command {
    /// From the topic.
    std::string machine{};
    std::string request_id{};
    Action action = Action::hold;
    std::optional<PlanId> plan_id{};
    /// For `correct` and `skip`.
    Count seq = 0;
    Count done = 0;
    /// For `correct`. Absent, like empty, means none.
    std::optional<std::vector<Scrap>> scrap{};
    /// For `skip`.
    std::string reason{};
    /// For `stopped`: the count of each pattern. Those beyond its end have none.
    std::vector<Count> done_by_seq{};
    /// As in progress.
    std::string heat{};
    Count corrections = 0;
};

}  // namespace cutplan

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
};

struct StockSet {
    std::string request_id{};
    std::string material{};
    std::vector<StockEntry> stock{};
};

struct Scrap {
    Length length{};
    Count count = 0;
};

struct Progress {
    /// From the topic.
    std::string machine{};
    PlanId plan_id = 0;
    Count seq = 0;
    Count done = 0;
    std::vector<Scrap> scrap{};
};

enum class Action { hold, resume, abort, complete };
std::string_view action_name(Action action);
std::optional<Action> parse_action(std::string_view name);

struct Command {
    /// From the topic.
    std::string machine{};
    std::string request_id{};
    Action action = Action::hold;
    std::optional<PlanId> plan_id{};
};

}  // namespace cutplan

#include <algorithm>
#include <array>

#include "core/shop/receipt.hpp"
#include "core/shop/states.hpp"

namespace cutplan {
namespace {

constexpr std::array<std::string_view, 7> action_names{"hold",    "resume",  "abort", "complete",
                                                       "stopped", "correct", "skip"};
constexpr std::array<std::string_view, 4> result_names{"accepted", "duplicate", "rejected", "quoted"};
constexpr std::array<std::string_view, 7> order_state_names{"accepted", "planned",   "released", "in_progress",
                                                            "blocked",  "completed", "cancelled"};
constexpr std::array<std::string_view, 4> plan_state_names{"released", "running", "completed", "aborted"};
constexpr std::array<std::string_view, 4> job_state_names{"cut", "idle", "held", "recall"};

template <typename Enum, std::size_t size>
std::optional<Enum> named(const std::array<std::string_view, size>& names, std::string_view name) {
    const auto* found = std::find(names.begin(), names.end(), name);
    return found == names.end() ? std::nullopt : std::optional{static_cast<Enum>(found - names.begin())};
}

}  // namespace

std::string_view action_name(Action action) {
    return action_names.at(static_cast<std::size_t>(action));
}

std::optional<Action> parse_action(std::string_view name) {
    return named<Action>(action_names, name);
}

std::string_view result_name(Result result) {
    return result_names.at(static_cast<std::size_t>(result));
}

std::string_view state_name(OrderState state) {
    return order_state_names.at(static_cast<std::size_t>(state));
}

std::optional<OrderState> parse_order_state(std::string_view name) {
    return named<OrderState>(order_state_names, name);
}

std::string_view state_name(PlanState state) {
    return plan_state_names.at(static_cast<std::size_t>(state));
}

std::optional<PlanState> parse_plan_state(std::string_view name) {
    return named<PlanState>(plan_state_names, name);
}

std::string_view state_name(JobState state) {
    return job_state_names.at(static_cast<std::size_t>(state));
}

std::optional<Delay> parse_delay(std::string_view name) {
    for (const Delay delay :
         {Delay::capacity, Delay::stock, Delay::held_machine, Delay::not_before, Delay::machine_limits}) {
        if (delay_name(delay) == name) {
            return delay;
        }
    }
    return std::nullopt;
}

std::optional<Reason> parse_block_reason(std::string_view name) {
    for (const Reason reason : {Reason::out_of_stock, Reason::too_long, Reason::machine_limits, Reason::no_machine}) {
        if (reason_name(reason) == name) {
            return reason;
        }
    }
    return std::nullopt;
}

}  // namespace cutplan

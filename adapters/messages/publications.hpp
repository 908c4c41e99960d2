#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/shop/receipt.hpp"
#include "core/shop/states.hpp"

// The messages that the daemon publishes.
namespace cutplan {

class JsonWriter;

/// What a CODESYS client takes.
inline constexpr std::size_t max_job_bytes = 4096;

std::string encode_receipt(const Receipt& receipt);
std::string encode_order_status(const OrderStatus& status);
std::string encode_released_plan(const ReleasedPlan& released);
/// Within `max_job_bytes` for any job of up to `max_job_lengths`, which the shop never passes.
std::string encode_job(const Job& job);
std::string encode_queue(const Queue& queue);
/// The rows of the view `stock_levels`, so in millimetres.
std::string encode_material_stock(const MaterialStock& material);
std::string encode_daemon_status(bool online, std::string_view version);

/// The keys of a job that say what to cut, into an open object.
void write_pattern_fields(JsonWriter& json, const Job& job);

/// A plan message as a controller that only listens takes it.
struct PlanAsJobs {
    PlanId plan_id = 0;
    PlanState state = PlanState::released;
    /// One for each pattern, with nothing done.
    std::vector<Job> jobs{};
};

// Each of these passes over keys that it does not know, and throws InputError for a message of another form.

Receipt decode_receipt(std::string_view payload);
Job decode_job(std::string_view payload);
PlanAsJobs decode_released_plan(std::string_view payload);
/// Whether the daemon is online.
bool decode_daemon_status(std::string_view payload);

}  // namespace cutplan

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/model/cost.hpp"
#include "core/model/input_error.hpp"
#include "core/model/time.hpp"

namespace cutplan {

enum class Result { accepted, duplicate, rejected, quoted };
std::string_view result_name(Result result);

/// The answer to a request.
struct Receipt {
    /// The topic below the prefix. The shop knows no topics, and leaves it empty.
    std::string request{};
    std::optional<std::string> order_id{};
    std::optional<std::int64_t> revision{};
    std::optional<std::string> request_id{};
    std::optional<std::string> machine{};
    std::optional<std::int64_t> plan_id{};
    Result result = Result::accepted;
    std::vector<Fault> errors{};
    std::vector<Fault> warnings{};
    /// For a quote. It has no `ready_at` if part of the order cannot be cut.
    std::optional<Timestamp> ready_at{};
    std::optional<Cost> stock_cost{};
    std::vector<std::string> makes_late{};
};

}  // namespace cutplan

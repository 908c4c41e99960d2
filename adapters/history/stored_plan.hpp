#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/shop/states.hpp"

namespace cutplan::history {

/// How many pieces of stock are cut so far.
Count stock_cut(const ReleasedPlan& released);

/// A released plan as `text`, `json`, `csv` or `html`; nothing for another format.
std::optional<std::string> render_plan(const ReleasedPlan& released, std::string_view format);

}  // namespace cutplan::history

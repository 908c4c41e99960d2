#pragma once

#include "adapters/history/select.hpp"

namespace cutplan::history {

/// One row for each line, pattern and heat.
std::string trace_sql(Select& select);
std::string find_sql(Select& select);

}  // namespace cutplan::history

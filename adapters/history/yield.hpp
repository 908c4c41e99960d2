#pragma once

#include "adapters/history/select.hpp"

namespace cutplan::history {

std::string yield_sql(Select& select);

}  // namespace cutplan::history

#pragma once

#include "core/shop/drafting.hpp"

namespace cutplan {

/// The outlooks of an estimate, as far as they still hold for the order as it is now.
std::vector<Outlook> present_outlooks(const Estimate& estimate, const OrderRecord& present);

bool changes_outlooks(const std::vector<Outlook>& outlooks, const OrderRecord& present);

/// Whether the estimate's time has moved enough to be published.
bool moves_ready_time(const Estimate& estimate, const OrderRecord& present, Timestamp now);

}  // namespace cutplan

#pragma once

#include "adapters/json/reader.hpp"
#include "core/model/order.hpp"
#include "core/model/time_zone.hpp"

namespace cutplan {

/// Reads one order as `orders/submit` takes it, but for its `document`. Faults are noted with the field's reader.
/// `unit` is for an order that names none, and `zone` for dates and for times with no offset.
Order read_order(const JsonField& object, Unit unit, const TimeZone& zone);

/// The same for a quote, which needs no `order_id`; then the id is empty.
Order read_quoted_order(const JsonField& object, Unit unit, const TimeZone& zone);

}  // namespace cutplan

#pragma once

#include <string_view>

#include "adapters/messages/topics.hpp"
#include "core/shop/receipt.hpp"

namespace cutplan {

/// Puts into a rejection the ids that its sender waits for, even if they are not valid, or the message is broken or
/// too large. Without them the sender would repeat it for ever. Ids that the receipt already has are kept.
void salvage_ids(RequestKind kind, std::string_view payload, Receipt& receipt);

}  // namespace cutplan

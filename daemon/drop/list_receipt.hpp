#pragma once

#include <string>
#include <vector>

#include "adapters/cutlist/order_list.hpp"
#include "core/shop/receipt.hpp"
#include "daemon/drop/claim.hpp"

namespace cutplan::drop {

/// What a claimed list says: `{errors, warnings, read, orders}`. It is noted before an order is sent, so that the
/// same orders are sent again after a crash, whatever the configuration or the program is by then.
JsonValue read_once(const Claim& claim, const RequestOptions& options, bool stamps_ids);

/// Rejected if the list or any of its orders is, and a duplicate only if all are.
Result result_of(const JsonValue& read, const std::vector<Receipt>& receipts);

/// The file that stands beside the list.
std::string list_receipt(const std::string& name, const JsonValue& read, const std::vector<Receipt>& receipts);

}  // namespace cutplan::drop

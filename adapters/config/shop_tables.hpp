#pragma once

#include "adapters/config/table_reader.hpp"
#include "core/shop/settings.hpp"

namespace cutplan {

/// Reads `unit`, `time_zone`, `closed_days`, `[[machines]]` and `[[stock]]`.
void read_shop_tables(TableReader& root, ShopSettings& shop);

}  // namespace cutplan

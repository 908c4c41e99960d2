#pragma once

#include "adapters/json/reader.hpp"
#include "core/shop/receipt.hpp"
#include "core/shop/requests.hpp"

// The requests about stock and machines. Each reader puts the ids that it finds into the receipt.
namespace cutplan {

StockSet read_stock_set(JsonReader& json, Receipt& receipt);
StockAdjust read_stock_adjust(JsonReader& json, Receipt& receipt);
/// These two take the machine from the receipt.
Progress read_progress(JsonReader& json, Unit job_unit, Receipt& receipt);
Command read_command(JsonReader& json, Unit job_unit, Receipt& receipt);

}  // namespace cutplan

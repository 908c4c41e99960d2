#pragma once

#include <string>

#include "adapters/config/config.hpp"
#include "adapters/cutlist/order_list.hpp"

namespace cutplan {

class TableReader;

/// Reads `[[readings]]` and `[[drop]]`. `config` has its file and its database.
ListSettings read_list_tables(TableReader& root, const Config& config);

/// How this shop reads a list: by its saved `reading`, unless that is empty, with `given` on top.
/// Throws InputError if it has no such reading.
RequestOptions request_options(const Config& config, const std::string& reading, const RequestOptions& given = {});

}  // namespace cutplan

#pragma once

#include <filesystem>

#include "adapters/http/http_settings.hpp"

namespace cutplan {

class TableReader;

/// Reads `[http]`. Relative paths start from `folder`. With `open_files`, a file that cannot be read is a fault.
HttpSettings read_http_table(TableReader& table, const std::filesystem::path& folder, bool open_files);

}  // namespace cutplan

#pragma once

#include <filesystem>
#include <memory>

#include "adapters/sqlite/connection.hpp"

namespace cutplan::sqlite {

/// Opens a cutplan database of a known format read-only, with the daemon running or not. Throws StoreError.
std::unique_ptr<Connection> open_for_reading(const std::filesystem::path& path);

}  // namespace cutplan::sqlite

#pragma once

#include <filesystem>
#include <memory>

#include "adapters/sqlite/connection.hpp"

namespace cutplan::sqlite {

/// Opens a cutplan database read-only, with the daemon running or not. One of an older format stays as it is, and is
/// read through a temporary copy in the newest. Throws StoreError.
std::unique_ptr<Connection> open_for_reading(const std::filesystem::path& path);

}  // namespace cutplan::sqlite

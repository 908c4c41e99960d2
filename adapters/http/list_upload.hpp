#pragma once

#include "adapters/http/server/exchange.hpp"
#include "adapters/http/target.hpp"
#include "core/shop/settings.hpp"

namespace cutplan::http {

/// The orders in a file, and how it was read. Nothing is stored. The parameter `name` is the file's, and `settings` is
/// JSON: `[{name, value}]`. Throws InputError.
Reply read_list(const Target& target, std::string bytes, const ShopSettings& shop);

}  // namespace cutplan::http

#pragma once

#include "adapters/http/live_page.hpp"
#include "adapters/http/server/exchange.hpp"
#include "adapters/http/target.hpp"

namespace cutplan::http {

/// The orders in a file, and how it was read. Nothing is stored. The parameter `name` is the file's, `reading` names a
/// saved one, and `settings` is JSON: `[{name, value}]`. With `several`, the bytes are a line of JSON,
/// `[{name, size}]`, and then those DSTV files. Throws InputError.
Reply read_list(const Target& target, std::string bytes, const PageSettings& settings);

/// The names of the saved readings.
Reply readings_reply(const ListSettings& lists);

}  // namespace cutplan::http

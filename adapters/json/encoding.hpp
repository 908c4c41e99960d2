#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace cutplan {

/// The name of the UTF-16 or UTF-32 form that `bytes` are in, known by a byte-order mark or by their zero bytes.
std::optional<std::string> wide_encoding_of(std::string_view bytes);

/// Converts from any encoding that iconv knows. Throws InputError for an unknown one, or bytes that it does not have.
std::string to_utf8(std::string_view bytes, const std::string& encoding);

std::string_view without_byte_order_mark(std::string_view utf8);

}  // namespace cutplan

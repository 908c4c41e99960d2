#pragma once

#include <string>
#include <string_view>

namespace cutplan {

/// With the full-width letters and digits of East Asian keyboards as plain ones.
std::string narrowed(std::string_view text);
/// Narrowed, and with Western letters in lower case.
std::u32string plain_letters(std::string_view text);
/// The same for spellings of a material that differ only in case, runs of spaces, a full stop at the end, or the way
/// that an accent is encoded.
std::string material_key(std::string_view name);

}  // namespace cutplan

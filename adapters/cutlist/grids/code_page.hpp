#pragma once

#include <string>
#include <string_view>

namespace cutplan {

inline constexpr const char* western_code_page = "Windows-1252";

/// The likeliest encoding of text that is not Unicode, by its name for iconv.
std::string guess_code_page(std::string_view bytes);

}  // namespace cutplan

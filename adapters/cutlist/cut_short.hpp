#pragma once

#include <string>
#include <string_view>

namespace cutplan {

/// Why a file looks as if its writer had not finished, such as `has no line end after its last row`; empty if it does
/// not. Without `last_line_ends`, a table in text may end in the middle of a line.
std::string sign_of_being_cut_short(std::string_view bytes, bool last_line_ends);

}  // namespace cutplan

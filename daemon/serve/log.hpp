#pragma once

#include <string_view>

// One line on standard error for each call, with control characters spelt out, so that no user's text can forge a line.
// Under journald a line starts with its priority, elsewhere with the time.
namespace cutplan {

void log_info(std::string_view text);
void log_warning(std::string_view text);
void log_error(std::string_view text);

}  // namespace cutplan

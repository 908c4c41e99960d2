#pragma once

#include <string>

namespace cutplan {

/// The first line of the file, or of standard input for `-`. With no file, asks twice at the terminal.
/// Throws InputError for a password that is empty, too long or cannot be typed.
std::string read_new_password(const std::string& file);

}  // namespace cutplan

#pragma once

#include <string>
#include <vector>

#include "core/model/input_error.hpp"

namespace cutplan {

/// To standard output. Throws std::system_error if not all of it could be written.
void print_result(const std::string& text);

/// To standard error: the first few, and how many more there are.
void print_warnings(const std::vector<Fault>& warnings);

}  // namespace cutplan

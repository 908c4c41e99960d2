#pragma once

#include <string_view>

#include "core/model/input_error.hpp"

/// Each target takes any bytes. It may throw InputError; any other exception, or a broken promise, is a finding.
namespace cutplan::fuzz {

/// A refusal says something, and is safe to print.
void check_refusal(const InputError& error);

void lengths(std::string_view bytes);
void problem(std::string_view bytes);
void messages(std::string_view bytes);
/// Text, or a zip archive as it is.
void cut_list(std::string_view bytes);
/// The parts of a workbook, with `~~` between them. They are zipped here, as mutated archives fail their checksums.
void workbook(std::string_view bytes);

}  // namespace cutplan::fuzz

#pragma once

#include <map>
#include <string>
#include <string_view>

namespace cutplan::fuzz {

/// Each takes any bytes. Whatever it throws is a finding.
using Target = void (*)(std::string_view bytes);

/// By the names of their folders of seeds.
const std::map<std::string, Target>& targets();

}  // namespace cutplan::fuzz

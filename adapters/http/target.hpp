#pragma once

#include <map>
#include <string>
#include <string_view>

namespace cutplan::http {

/// What a request asks for, decoded: `/path?name=value&...`. Of parameters with the same name, the last counts.
struct Target {
    explicit Target(std::string_view text);

    std::string path;
    std::map<std::string, std::string> parameters;
};

}  // namespace cutplan::http

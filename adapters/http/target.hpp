#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace cutplan::http {

/// What a request asks for, decoded: `/path?name=value&...`. Of parameters with the same name, the last counts.
struct Target {
    explicit Target(std::string_view encoded);

    /// Empty if it is not given.
    [[nodiscard]] std::string text(const std::string& name) const;
    /// Throws InputError unless it is a whole number from 1 to `most`.
    [[nodiscard]] std::optional<std::int64_t> whole(const std::string& name, std::int64_t most) const;

    std::string path;
    std::map<std::string, std::string> parameters;
};

}  // namespace cutplan::http

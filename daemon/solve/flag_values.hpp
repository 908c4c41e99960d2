#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "adapters/cutlist/input_file.hpp"
#include "core/model/problem.hpp"

namespace cutplan {

/// A flag that overrides a key of the problem.
struct OverrideFlag {
    const char* name;
    const char* value_name;
    const char* help;
    void (*apply)(std::string_view text, Problem& problem);
};

const std::vector<OverrideFlag>& override_flags();

/// The parts of `[MATERIAL=]LENGTH[xQUANTITY][@COST]`.
struct StockFlag {
    explicit StockFlag(std::string_view text);

    /// Throws InputError.
    [[nodiscard]] Stock stock(std::string id, Unit unit) const;

    std::string material;
    std::string length;
    std::optional<std::string> quantity;
    std::optional<std::string> cost;
};

}  // namespace cutplan

#pragma once

#include <map>

#include "adapters/json/problem_reader.hpp"
#include "core/model/materials.hpp"

namespace cutplan {

/// A problem as it was read, with what its lists say of each material beside its name.
struct ReadProblem {
    ProblemFile file{};
    /// By the lines' material.
    std::map<std::string, std::string> line_sections{};
    /// For each stock entry, or none.
    std::vector<std::string> stock_sections{};
    /// Whether the names were typed by people, who spell and order their words as they like.
    bool names_are_loose = false;
};

/// Gives each material the stock that is for it. Throws InputError if one has none, or counted stock is for several.
void hand_out_stock(const ReadProblem& read, std::vector<MaterialProblem>& parts);

}  // namespace cutplan

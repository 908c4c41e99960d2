#pragma once

#include <map>
#include <string>
#include <vector>

#include "adapters/cutlist/cut_list.hpp"

namespace cutplan {

/// The command line of `solve`. Lengths stay text until the file has told their unit.
struct SolveOptions {
    std::string file{};
    std::string format = "text";
    bool front = false;

    std::string method = "search";
    std::string time_limit{};
    std::string effort{};
    std::string threads{};
    std::string seed{};

    CutListOptions list{};
    std::vector<std::string> stock{};
    std::string stock_file{};
    /// What overrides the problem's machine and surplus, by flag; empty where the flag is not given.
    std::map<std::string, std::string> overrides{};
};

}  // namespace cutplan

#pragma once

#include <map>
#include <string>
#include <vector>

#include "adapters/labels/printing.hpp"
#include "daemon/solve/list_flags.hpp"
#include "daemon/solve/search_flags.hpp"

namespace cutplan {

/// The command line of `solve`. Lengths stay text until the file has told their unit.
struct SolveOptions {
    std::string file{};
    std::string format = "text";
    labels::LabelSize label_size{};
    bool front = false;

    std::string method = "search";
    SearchFlags search{};

    ListFlags lists{};
    std::vector<std::string> stock{};
    std::string stock_file{};
    /// What overrides the problem's machine and surplus, by flag; empty where the flag is not given.
    std::map<std::string, std::string> overrides{};
};

}  // namespace cutplan

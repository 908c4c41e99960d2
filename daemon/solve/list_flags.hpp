#pragma once

#include <string>
#include <vector>

#include "adapters/cutlist/settings.hpp"

namespace CLI {  // NOLINT(readability-identifier-naming): the library's name.
class App;
}

namespace cutplan {

/// What `solve` is told about its cut list and its stock file.
struct ListFlags {
    /// DSTV files after the first.
    std::vector<std::string> more_files{};
    /// Its unit is also that of the other flags and of the plan.
    CutListOptions pieces{};
    /// For the list's lengths alone.
    std::optional<Unit> list_unit{};
    CutListOptions stock{};
    ReadingFlags reading{};
    std::string stock_reading{};
    std::string config{};
};

/// After the first FILE has been added.
void add_list_flags(CLI::App& solve, ListFlags& flags);

/// With the saved readings that they name under them. Throws InputError.
ListFlags with_saved_readings(ListFlags flags);

}  // namespace cutplan

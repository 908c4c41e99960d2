#pragma once

#include <chrono>
#include <string>

#include "core/solver/planner.hpp"

namespace CLI {
class App;
}

namespace cutplan {

/// The flags of every command that searches, as they were typed; empty where one is not given.
struct SearchFlags {
    std::string time_limit{};
    std::string effort{};
    std::string threads{};
    std::string seed{};
};

/// Adds `--time-limit`, `--effort`, `--threads` and `--seed` to the group "Search".
void add_search_flags(CLI::App& command, SearchFlags& flags);

/// The deadline counts from the start of the program. Throws InputError.
PlanOptions search_options(const SearchFlags& flags);

/// An empty value, as from a script's unset variable, must not pass for a flag that was not given. Throws InputError.
void refuse_empty_values(const CLI::App& command);

std::chrono::steady_clock::duration from_seconds(double seconds);

}  // namespace cutplan

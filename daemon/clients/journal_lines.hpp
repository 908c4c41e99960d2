#pragma once

#include <map>
#include <string>
#include <string_view>

#include "daemon/clients/controller.hpp"

// What the simulator's state file holds: one JSON object on each line.
namespace cutplan {

std::string fact_line(const Fact& fact);
/// The same, with the keys of the job that was cut.
std::string cut_line(const Fact& fact, const Job& job);
std::string plan_line(PlanId plan_id, std::string_view message);

/// All that a state file comes to.
struct Memory {
    Controller controller{};
    /// A listener's plan messages that are not over.
    std::map<PlanId, std::string> plans{};
};

/// Passes over a last line that has no end. Throws InputError for any other text than a state file's.
Memory read_memory(std::string_view text);
/// The shortest text that comes to the same.
std::string memory_text(const Memory& memory);

}  // namespace cutplan

#pragma once

#include "daemon/cli/commands.hpp"

namespace cutplan {

/// `schedule`
void add_schedule_commands(CLI::App& app, ExitStatus& status);

}  // namespace cutplan

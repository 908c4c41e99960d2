#pragma once

#include "daemon/cli/commands.hpp"

namespace cutplan {

/// `user add`, `user remove`, `user list`
void add_user_commands(CLI::App& app, ExitStatus& status);

}  // namespace cutplan

#include "daemon/cli/commands.hpp"

namespace cutplan {

void add_history_commands(CLI::App& /*app*/, ExitStatus& /*status*/) {}

}  // namespace cutplan

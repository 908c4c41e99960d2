#include "daemon/cli/commands.hpp"

namespace cutplan {

void add_client_commands(CLI::App& /*app*/, ExitStatus& /*status*/) {}

}  // namespace cutplan

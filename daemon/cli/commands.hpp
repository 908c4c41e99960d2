#pragma once

namespace CLI {
class App;
}

namespace cutplan {

enum class ExitStatus { done = 0, failed = 1, bad_input = 2, partial_plan = 3 };

// Each of these adds its subcommands. The one that runs sets `status`, or throws: an InputError ends the program with
// `bad_input`, any other exception with `failed`.

/// `solve`
void add_solve_commands(CLI::App& app, ExitStatus& status);
/// `serve`, `check-config`, `backup`
void add_serve_commands(CLI::App& app, ExitStatus& status);
/// `submit`, `cancel`, `stock`, `machine`, `simulate`
void add_client_commands(CLI::App& app, ExitStatus& status);
/// `history`, `show`
void add_history_commands(CLI::App& app, ExitStatus& status);

}  // namespace cutplan

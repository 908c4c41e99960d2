#include <CLI/CLI.hpp>
#include <iostream>

#include "core/model/input_error.hpp"
#include "daemon/cli/commands.hpp"
#include "daemon/schedule/commands.hpp"
#include "daemon/users/commands.hpp"

namespace {

using cutplan::ExitStatus;

ExitStatus run(int argc, char** argv) {
    CLI::App app{"Plans the cutting of bars, tubes and rolls, and drives the machines over MQTT.", "cutplan"};
    app.set_version_flag("--version", "cutplan " CUTPLAN_VERSION);
    app.require_subcommand(1);

    ExitStatus status = ExitStatus::done;
    cutplan::add_solve_commands(app, status);
    cutplan::add_schedule_commands(app, status);
    cutplan::add_serve_commands(app, status);
    cutplan::add_client_commands(app, status);
    cutplan::add_history_commands(app, status);
    cutplan::add_user_commands(app, status);
    // Set last, or the commands would inherit it.
    app.footer(R"(Examples:
  cutplan solve cuts.csv --stock 6000 --kerf 3
  cutplan schedule orders.csv --config cutplan.toml
  cutplan serve --config cutplan.toml
  cutplan submit order.json
  cutplan history orders --state blocked

Each command has its own --help.)");
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? ExitStatus::done : ExitStatus::bad_input;
    }
    return status;
}

ExitStatus report(const std::exception& error, ExitStatus status) {
    std::cerr << "cutplan: " << error.what() << '\n';
    return status;
}

}  // namespace

int main(int argc, char** argv) {
    ExitStatus status = ExitStatus::failed;
    try {
        status = run(argc, argv);
    } catch (const cutplan::InputError& error) {
        status = report(error, ExitStatus::bad_input);
    } catch (const std::exception& error) {
        status = report(error, ExitStatus::failed);
    }
    return static_cast<int>(status);
}

#pragma once

#include <CLI/CLI.hpp>
#include <string>

#include "daemon/clients/exchange.hpp"

// What the client commands share on the command line.
namespace cutplan {

inline constexpr double seconds_in_year = 365.0 * 24 * 60 * 60;

/// Puts the flag's name before what `parse` refuses.
template <class Parse>
auto parse_flag(const std::string& name, const Parse& parse) {
    try {
        return parse();
    } catch (const InputError& error) {
        throw CLI::ValidationError{name, error.what()};
    }
}

CLI::Option* add_number(CLI::App& command, const std::string& name, double& value, double least, double most,
                        const std::string& help);
void add_link_flags(CLI::App& command, LinkFlags& flags);
/// A command that sends requests and prints their receipts.
CLI::App& add_request_command(CLI::App& app, const std::string& name, const std::string& help,
                              const std::string& examples, SendFlags& flags);

void add_machine_command(CLI::App& app, ExitStatus& status);
void add_simulate_command(CLI::App& app);

}  // namespace cutplan

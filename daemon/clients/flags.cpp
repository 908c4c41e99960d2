#include "daemon/clients/flags.hpp"

#include "adapters/config/config_flags.hpp"

namespace cutplan {

CLI::Option* add_number(CLI::App& command, const std::string& name, double& value, double least, double most,
                        const std::string& help) {
    const auto store = [&value, name, least, most](double given) {
        if (!(given >= least && given <= most)) {
            throw CLI::ValidationError{name, "must be from " + CLI::detail::to_string(least) + " to " +
                                                 std::to_string(static_cast<Count>(most))};
        }
        value = given;
    };
    return command.add_option_function<double>(name, store, help)->type_name("SECONDS");
}

void add_link_flags(CLI::App& command, LinkFlags& flags) {
    add_config_flag(command, flags.config);
    add_broker_flags(command, flags.config);
    const auto add = [&command](const char* name, std::string& value, const char* type, const char* help) {
        return command.add_option(name, value, help)->type_name(type)->group("Login, in place of the configuration's");
    };
    add("--username", flags.username, "NAME", "User name at the broker");
    add("--password-file", flags.password_file, "FILE", "Holds the password on its first line");
    add("--ca-file", flags.ca_file, "FILE", "Certificate authority that signed the broker's certificate");
    add("--cert-file", flags.cert_file, "FILE", "Client certificate");
    add("--key-file", flags.key_file, "FILE", "Its private key");
    add("--protocol", flags.protocol, "VERSION", "MQTT version")->check(CLI::IsMember({"5", "3.1.1"}));
}

CLI::App& add_request_command(CLI::App& app, const std::string& name, const std::string& help,
                              const std::string& examples, SendFlags& flags) {
    CLI::App& command = *app.add_subcommand(name, help);
    add_link_flags(command, flags.link);
    add_number(command, "--timeout", flags.timeout, 0, seconds_in_year,
               "How long to wait for each receipt (default 60; 0 is for ever)");
    command.add_option("--request-id", flags.request_id, "The request's id (default: a new one)")->type_name("ID");
    command.add_flag("--dry-run", flags.dry_run, "Print the request, and send nothing");
    command.footer(
        "Prints each receipt as a line of JSON.\n"
        "Exit status: 0 accepted, duplicate or quoted; 1 no receipt; 2 rejected or bad input.\n\nExamples:\n" +
        examples);
    return command;
}

}  // namespace cutplan

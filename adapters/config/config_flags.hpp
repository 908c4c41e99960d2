#pragma once

#include <CLI/CLI.hpp>

#include "adapters/config/config.hpp"

// The flags that fill a ConfigFlags, worded the same for every command.
namespace cutplan {

inline void add_config_flag(CLI::App& command, ConfigFlags& flags) {
    command
        .add_option("--config", flags.config,
                    "Configuration file (default: " + std::string{system_config_file} + ", if it exists)")
        ->type_name("FILE");
}

inline void add_broker_flags(CLI::App& command, ConfigFlags& flags) {
    command.add_option("--broker", flags.broker, "MQTT broker, such as tcp://127.0.0.1:1883")->type_name("URL");
    command.add_option("--prefix", flags.prefix, "Topic prefix, such as cutplan/v1")->type_name("PREFIX");
}

inline void add_database_flag(CLI::App& command, ConfigFlags& flags) {
    command.add_option("--db", flags.database, "Database file")->type_name("FILE");
}

}  // namespace cutplan

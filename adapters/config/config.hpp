#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "adapters/config/list_settings.hpp"
#include "adapters/http/http_settings.hpp"
#include "adapters/mqtt/broker_settings.hpp"
#include "core/model/plan.hpp"
#include "core/shop/settings.hpp"

namespace cutplan {

/// Read when no file is named, if it exists.
inline constexpr std::string_view system_config_file = "/etc/cutplan/cutplan.toml";

struct PlanningSettings {
    /// How long a burst of orders is gathered before it is planned.
    std::chrono::milliseconds batch_window{200};
    /// For each draft. Absent: a fixed amount of work.
    std::optional<std::chrono::milliseconds> time_limit{};
    unsigned threads = 1;
    Method method = Method::search;
};

/// The configuration file, with its defaults. docs/configuration.md describes every key.
struct Config {
    /// Empty if no file was read.
    std::filesystem::path file{};
    BrokerSettings broker{};
    /// The daemon's; any other client that used it would take over the daemon's session.
    std::string client_id{};
    /// With no slash at its end.
    std::string prefix = "cutplan/v1";
    std::vector<std::string> order_topics{};
    std::filesystem::path database = "cutplan.db";
    PlanningSettings planning{};
    std::optional<HttpSettings> http{};
    ShopSettings shop{};
    ListSettings lists{};
};

/// What the command line says. An empty text was not given.
struct ConfigFlags {
    std::string config{};
    std::string broker{};
    std::string database{};
    std::string prefix{};
};

/// Reads the named file, or else the system's if there is one, and lets the flags override it. Relative paths in a
/// file start from its folder. Throws InputError with every fault, each at `FILE:LINE: KEY`.
/// The files that the configuration names are not opened, so it loads for users who may not read the password.
Config load_config(const ConfigFlags& flags);

/// Also throws for a password or certificate file that cannot be read.
Config load_daemon_config(const ConfigFlags& flags);

}  // namespace cutplan

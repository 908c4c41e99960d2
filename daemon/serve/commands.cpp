#include "daemon/cli/commands.hpp"

#include <fnmatch.h>

#include <iostream>
#include <set>

#include "adapters/config/config_flags.hpp"
#include "adapters/http/live_page.hpp"
#include "adapters/sqlite/sqlite_store.hpp"
#include "core/model/input_error.hpp"
#include "daemon/serve/config_review.hpp"
#include "daemon/serve/event_loop.hpp"
#include "daemon/serve/serve.hpp"

namespace cutplan {
namespace {

void add_serve(CLI::App& app) {
    CLI::App& command = *app.add_subcommand("serve", "Run the daemon: take orders, plan them and drive the machines");
    const auto flags = std::make_shared<ConfigFlags>();
    add_config_flag(command, *flags);
    add_broker_flags(command, *flags);
    add_database_flag(command, *flags);
    command.footer(
        "Flags override the file. SIGHUP reloads it; SIGTERM or Ctrl-C stops the daemon.\n\nExamples:\n"
        "  cutplan serve --config cutplan.toml\n"
        "  cutplan serve --config cutplan.toml --broker tcp://127.0.0.1:1884 --db trial.db --prefix trial/v1");
    command.callback([flags] { serve(*flags); });
}

void add_check_config(CLI::App& app) {
    CLI::App& command = *app.add_subcommand("check-config", "Check a configuration file, and show what it comes to");
    const auto flags = std::make_shared<ConfigFlags>(ConfigFlags{.config = std::string{system_config_file}});
    command.add_option("FILE,--config", flags->config, "Configuration file (default: " + flags->config + ")");
    command.footer("It opens neither the broker nor the database.\n\nExample:\n  cutplan check-config cutplan.toml");
    command.callback([flags] {
        const Config config = load_daemon_config(*flags);
        if (config.http) {
            check_page_settings(*config.http);
        }
        for (const std::string& warning : config_warnings(config)) {
            std::cerr << "warning: " << warning << '\n';
        }
        std::cout << config_summary(config) << config.file.string() << " is valid\n";
    });
}

/// Leaves `newest`, whatever the clock said, and every file that `backup` did not name.
void remove_old_backups(const std::filesystem::path& database, const std::filesystem::path& newest, std::size_t keep) {
    const std::string start = database.stem().string() + "-";
    const char* moment = "[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]T[0-9]*Z.db";
    std::set<std::filesystem::path> older;
    for (const auto& entry : std::filesystem::directory_iterator{newest.parent_path()}) {
        const std::string name = entry.path().filename();
        if (name.starts_with(start) && fnmatch(moment, name.substr(start.size()).c_str(), 0) == 0 &&
            name != newest.filename()) {
            older.insert(entry.path());
        }
    }
    for (; older.size() >= keep; older.erase(older.begin())) {
        std::filesystem::remove(*older.begin());
    }
}

/// `keep` is 0 to keep all.
void back_up(const std::filesystem::path& database, std::filesystem::path destination, std::size_t keep) {
    const Timestamp now = wall_clock();
    if (!std::filesystem::exists(database)) {
        throw InputError{"missing", database.string(), "there is no such database; name it with --db or --config"};
    }
    if (std::filesystem::is_directory(destination)) {
        std::string moment = time_text(now);
        std::erase(moment, ':');
        destination /= database.stem().string() + "-" + moment + ".db";
    } else if (keep > 0 || !destination.has_filename()) {
        throw InputError{"missing", destination.string(), "there is no such folder"};
    }
    if (std::filesystem::exists(destination)) {
        throw InputError{"exists", destination.string(), "exists already, and a backup never overwrites a file"};
    }
    back_up_database(database, destination, now);
    std::cout << destination.string() << '\n';
    if (keep > 0) {
        remove_old_backups(database, destination, keep);
    }
}

void add_backup(CLI::App& app) {
    CLI::App& command = *app.add_subcommand("backup", "Copy the database, with the daemon running or stopped");
    const auto flags = std::make_shared<ConfigFlags>();
    const auto destination = std::make_shared<std::string>();
    command.add_option("DEST", *destination, "A new file, or a folder for a file named by the time")->required();
    const auto keep = std::make_shared<std::size_t>(0);
    command.add_option("--keep", *keep, "Then delete the folder's older backups, down to this many")
        ->type_name("N")
        ->check(CLI::Range(1, 100'000));
    add_config_flag(command, *flags);
    add_database_flag(command, *flags);
    command.footer(
        "Prints the name of the copy.\n\nExamples:\n  cutplan backup --keep 7 /var/backups/cutplan/\n"
        "  cutplan backup --db cutplan.db monday.db");
    command.callback([flags, destination, keep] { back_up(load_config(*flags).database, *destination, *keep); });
}

}  // namespace

void add_serve_commands(CLI::App& app, ExitStatus& /*status*/) {
    add_serve(app);
    add_check_config(app);
    add_backup(app);
}

}  // namespace cutplan

#include "daemon/users/commands.hpp"

#include <iostream>

#include "adapters/config/config_flags.hpp"
#include "adapters/report/table.hpp"
#include "adapters/users/user_file.hpp"
#include "core/model/input_error.hpp"
#include "core/model/text.hpp"
#include "daemon/users/password.hpp"

namespace cutplan {
namespace {

constexpr const char* user_examples = R"(Examples:
  cutplan user add saw-1 --role operator
  cutplan user add office --role planner --password-file password.txt
  cutplan user remove saw-1

A viewer reads. An operator also sends progress and machine commands. A planner also sends orders, quotes,
cancellations and stock. Once there is a user, the pages need a login. Changes count at once, with no reload.)";

struct UserOptions {
    ConfigFlags config{};
    std::string name{};
    std::string role{};
    std::string password_file{};

    [[nodiscard]] users::UserFile file() const { return users::UserFile{load_config(config).database}; }

    [[nodiscard]] std::string checked_name() const {
        try {
            return parse_id(name);
        } catch (const InputError& error) {
            throw InputError{"bad_value", "NAME", error.what()};
        }
    }
};

void add_user(const UserOptions& options) {
    const users::User user{options.checked_name(), users::parse_role(options.role).value()};
    const users::UserFile file = options.file();
    const bool replaced = file.add(user, read_new_password(options.password_file));
    std::cout << (replaced ? "Replaced " : "Added ") << user.name << " as " << options.role << ".\n";
}

void remove_user(const UserOptions& options) {
    const std::string name = options.checked_name();
    const users::UserFile file = options.file();
    if (!file.remove(name)) {
        throw InputError{"unknown_user", "", "there is no user " + in_quotes(name) + "; see `cutplan user list`"};
    }
    std::cout << "Removed " << name << ".\n";
    if (file.list().empty()) {
        std::cerr << "No user is left: the pages can now be read without a login, and nothing can act.\n";
    }
}

void list_users(const UserOptions& options) {
    Table table{.columns = {{"name"}, {"role"}}};
    for (const users::User& user : options.file().list()) {
        table.rows.push_back({user.name, std::string{users::role_name(user.role)}});
    }
    if (table.rows.empty()) {
        std::cerr << "There are no users.\n";
    } else {
        std::cout << table_text(table);
    }
}

}  // namespace

void add_user_commands(CLI::App& app, ExitStatus& /*status*/) {
    const auto options = std::make_shared<UserOptions>();
    CLI::App& parent = *app.add_subcommand("user", "Add, remove and list those who may log in to the pages");
    parent.require_subcommand(1);
    const auto command = [&](const char* name, const char* help, void (*run)(const UserOptions&)) -> CLI::App& {
        CLI::App& added = *parent.add_subcommand(name, help);
        add_config_flag(added, options->config);
        add_database_flag(added, options->config);
        return *added.callback([options, run] { run(*options); });
    };

    CLI::App& add = command("add", "Add a user, or replace one and end their logins", add_user);
    add.add_option("NAME", options->name, "The name to log in with; events show it")->type_name("")->required();
    add.add_option("--role", options->role, "viewer, operator or planner")
        ->type_name("ROLE")
        ->required()
        ->check(CLI::IsMember({"viewer", "operator", "planner"}).description(""));
    add.add_option("--password-file", options->password_file,
                   "Its first line is the password; - is standard input (default: ask at the terminal)")
        ->type_name("FILE");
    command("remove", "Remove a user and end their logins", remove_user)
        .add_option("NAME", options->name, "As `cutplan user list` shows it")
        ->type_name("")
        ->required();
    command("list", "List the users and their roles", list_users);
    parent.footer(user_examples);
}

}  // namespace cutplan

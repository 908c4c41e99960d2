#include "adapters/users/user_file.hpp"

#include <SQLiteCpp/Database.h>
#include <SQLiteCpp/Statement.h>
#include <SQLiteCpp/VariadicBind.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <system_error>

#include "adapters/users/secrets.hpp"

namespace cutplan::users {
namespace {

constexpr std::array<std::string_view, 3> role_names{"viewer", "operator", "planner"};
constexpr int lock_wait_milliseconds = 5000;
constexpr std::int64_t most_logins_of_a_user = 200;

constexpr const char* user_tables = R"(
CREATE TABLE IF NOT EXISTS users (name TEXT PRIMARY KEY, role TEXT NOT NULL, password_hash TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS logins (token_digest TEXT NOT NULL UNIQUE, name TEXT NOT NULL, expires INTEGER NOT NULL);
)";

std::int64_t seconds_from_now(std::chrono::seconds span) {
    return std::chrono::system_clock::to_time_t(std::chrono::system_clock::now() + span);
}

template <typename... Values>
int change(SQLite::Database& db, const char* sql, const Values&... values) {
    SQLite::Statement statement{db, sql};
    SQLite::bind(statement, values...);
    return statement.exec();
}

User user_in(SQLite::Statement& row) {
    return {row.getColumn(0).getString(), parse_role(row.getColumn(1).getString()).value_or(Role::viewer)};
}

/// Root makes it for the daemon, which runs as the owner of the database, or else of its folder.
void create_private(const std::filesystem::path& file) {
    const int made = ::open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (made < 0) {
        if (errno == EEXIST) {
            return;
        }
        throw std::system_error{errno, std::generic_category(), "cannot create " + file.string()};
    }
    const std::string database = file.string().substr(0, file.string().rfind('-'));
    struct stat model {};
    const bool has_model = ::stat(database.c_str(), &model) == 0 ||
                           ::stat(std::filesystem::absolute(file).parent_path().c_str(), &model) == 0;
    const bool handed_over = ::geteuid() != 0 || (has_model && ::fchown(made, model.st_uid, model.st_gid) == 0);
    ::close(made);
    if (!handed_over) {
        throw std::runtime_error{"cannot give " + file.string() + " to the owner of the database"};
    }
}

/// Gives `Result{}` while there is no file, or its first user is still being written.
template <typename Result, typename Use>
Result with_file(const std::filesystem::path& file, const Use& use) {
    try {
        if (!std::filesystem::exists(file)) {
            return {};
        }
        // Writable also for reading, as only that rolls back what a power cut left half written.
        SQLite::Database db{file.string(), SQLite::OPEN_READWRITE, lock_wait_milliseconds};
        return db.tableExists("users") ? use(db) : Result{};
    } catch (const SQLite::Exception& error) {
        throw std::runtime_error{"cannot use " + file.string() + ": " + error.what()};
    }
}

bool forget(SQLite::Database& db, const std::string& name) {
    change(db, "DELETE FROM logins WHERE name = ?", name);
    return change(db, "DELETE FROM users WHERE name = ?", name) > 0;
}

}  // namespace

std::string_view role_name(Role role) {
    return role_names.at(static_cast<std::size_t>(role));
}

std::optional<Role> parse_role(std::string_view name) {
    const auto* found = std::find(role_names.begin(), role_names.end(), name);
    return found == role_names.end() ? std::nullopt : std::optional{static_cast<Role>(found - role_names.begin())};
}

bool UserFile::add(const User& user, std::string_view password) const {
    const std::string hash = hash_password(password);
    create_private(file_);
    try {
        SQLite::Database db{file_.string(), SQLite::OPEN_READWRITE, lock_wait_milliseconds};
        db.exec("BEGIN IMMEDIATE");
        db.exec(user_tables);
        const bool replaced = forget(db, user.name);
        change(db, "INSERT INTO users VALUES (?, ?, ?)", user.name, std::string{role_name(user.role)}, hash);
        db.exec("COMMIT");
        return replaced;
    } catch (const SQLite::Exception& error) {
        throw std::runtime_error{"cannot write " + file_.string() + ": " + error.what()};
    }
}

bool UserFile::remove(const std::string& name) const {
    return with_file<bool>(file_, [&name](SQLite::Database& db) {
        db.exec("BEGIN IMMEDIATE");
        const bool found = forget(db, name);
        db.exec("COMMIT");
        return found;
    });
}

std::vector<User> UserFile::list() const {
    return with_file<std::vector<User>>(file_, [](SQLite::Database& db) {
        std::vector<User> all;
        for (SQLite::Statement row{db, "SELECT name, role FROM users ORDER BY name"}; row.executeStep();) {
            all.push_back(user_in(row));
        }
        return all;
    });
}

std::optional<std::string> UserFile::log_in(const std::string& name, std::string_view password) const {
    const auto hash = with_file<std::string>(file_, [&name](SQLite::Database& db) {
        SQLite::Statement row{db, "SELECT password_hash FROM users WHERE name = ?"};
        row.bind(1, name);
        return row.executeStep() ? row.getColumn(0).getString() : "";
    });
    if (!is_password(password, hash)) {
        return std::nullopt;
    }
    return with_file<std::optional<std::string>>(file_, [&](SQLite::Database& db) {
        const std::string token = random_text(32);
        db.exec("BEGIN IMMEDIATE");
        // The user may have been changed while the password was checked.
        const int added =
            change(db, "INSERT INTO logins SELECT ?, name, ? FROM users WHERE name = ? AND password_hash = ?",
                   token_digest(token), seconds_from_now(login_lifetime), name, hash);
        change(db,
               "DELETE FROM logins WHERE rowid IN "
               "(SELECT rowid FROM logins WHERE name = ? ORDER BY rowid DESC LIMIT -1 OFFSET ?)",
               name, most_logins_of_a_user);
        db.exec("COMMIT");
        return added > 0 ? std::optional{token} : std::nullopt;
    });
}

void UserFile::log_out(std::string_view token) const {
    with_file<int>(file_, [token](SQLite::Database& db) {
        return change(db, "DELETE FROM logins WHERE token_digest = ?", token_digest(token));
    });
}

Visitor UserFile::visitor(std::string_view token) const {
    return with_file<Visitor>(file_, [token](SQLite::Database& db) {
        SQLite::Statement row{
            db, "SELECT name, role FROM logins JOIN users USING (name) WHERE token_digest = ? AND expires > ?"};
        SQLite::bind(row, token_digest(token), seconds_from_now({}));
        if (row.executeStep()) {
            return Visitor{true, user_in(row)};
        }
        return Visitor{db.execAndGet("SELECT count(*) FROM users").getInt() > 0};
    });
}

}  // namespace cutplan::users

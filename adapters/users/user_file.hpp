#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cutplan::users {

/// Each may do all that the one before it may.
enum class Role { viewer, machine_operator, planner };
std::string_view role_name(Role role);
std::optional<Role> parse_role(std::string_view name);

struct User {
    std::string name{};
    Role role = Role::viewer;
};

struct Visitor {
    /// False while there is no user at all.
    bool login_needed = false;
    /// Absent without a valid login.
    std::optional<User> user{};
};

inline constexpr std::chrono::days login_lifetime{365};
inline constexpr std::size_t max_password_bytes = 1024;

/// The users and their logins, in a small SQLite file beside the database. It is apart, so that those who read the
/// history see no hashes, and so that no login ever holds a lock that intake needs.
///
/// Every call opens the file anew, so any thread may call, and a change by another process counts at once.
/// Everything here throws std::runtime_error if the file exists and cannot be used.
class UserFile {
public:
    explicit UserFile(const std::filesystem::path& database) : file_{database.string() + "-users"} {}

    /// Ends the logins of a user of that name, and returns whether there was one.
    [[nodiscard]] bool add(const User& user, std::string_view password) const;
    /// Returns whether there was one.
    [[nodiscard]] bool remove(const std::string& name) const;
    [[nodiscard]] std::vector<User> list() const;

    /// The token of a new login; nothing for a wrong name or password. Slow on purpose.
    [[nodiscard]] std::optional<std::string> log_in(const std::string& name, std::string_view password) const;
    void log_out(std::string_view token) const;
    [[nodiscard]] Visitor visitor(std::string_view token) const;

private:
    std::filesystem::path file_;
};

}  // namespace cutplan::users

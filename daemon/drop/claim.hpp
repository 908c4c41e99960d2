#pragma once

#include <optional>
#include <string>
#include <vector>

#include "daemon/drop/arrivals.hpp"
#include "daemon/drop/files.hpp"

namespace cutplan::drop {

/// A list that has been moved out of its writer's reach, into a folder of its own below `.taking`. It stays there,
/// with notes of how far we got, until it has its receipt. Everything throws std::system_error.
class Claim {
public:
    /// Those that an earlier run left, the oldest first.
    static std::vector<Claim> unfinished(const Path& drop_folder);
    static Claim take(const Path& drop_folder, const Arrival& arrival);

    [[nodiscard]] const std::string& name() const { return name_; }
    /// When it was taken, and unique in its drop folder: `20270115-083000-250`.
    [[nodiscard]] std::string stamp() const { return home_.filename().string(); }
    [[nodiscard]] Path list() const { return home_ / name_; }

    [[nodiscard]] std::optional<std::string> note(const std::string& subject) const;
    void write_note(const std::string& subject, std::string_view text) const;

    /// Moves the list to the drop folder's `outcome` folder, after its receipt. Gives its path there.
    [[nodiscard]] Path finish(const std::string& outcome, std::string_view receipt) const;

private:
    Claim(Path home, std::string name) : home_{std::move(home)}, name_{std::move(name)} {}

    Path home_;
    std::string name_;
};

}  // namespace cutplan::drop

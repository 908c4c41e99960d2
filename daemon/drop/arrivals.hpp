#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <tuple>

#include "adapters/config/list_settings.hpp"
#include "daemon/drop/files.hpp"

namespace cutplan::drop {

/// A file whose writer has finished, or has given up.
struct Arrival {
    std::string name{};
    /// The name of its marker, if the folder has markers.
    std::string marker{};
    /// Why it cannot be trusted to be whole; empty if it can.
    std::string flaw{};
};

/// Watches a folder, and tells which of its files are finished.
class Arrivals {
public:
    using Clock = std::chrono::steady_clock;

    /// `on_waiting` hears, once, why a file is held back for longer than usual.
    Arrivals(DropSettings settings, std::function<void(const std::string&)> on_waiting);

    /// The oldest finished file. Throws std::system_error if the folder cannot be read.
    std::optional<Arrival> next();

private:
    /// Changes with any write, and when another file takes the name.
    using Version = std::tuple<std::uint64_t, std::int64_t, std::int64_t, std::int64_t>;

    struct Watched {
        Version version{};
        Clock::time_point since{};
        /// Known once it has settled.
        std::optional<std::string> flaw{};
        bool reported = false;
    };

    [[nodiscard]] std::optional<Version> version_of(const std::string& name) const;
    void read_events();
    void scan();
    [[nodiscard]] std::string marker_of(const std::string& name) const;
    [[nodiscard]] bool is_being_written(const std::string& name) const;
    std::optional<Arrival> finished(const std::string& name, Watched& file);
    void report(const std::string& name, Watched& file, const std::string& cause);

    DropSettings settings_;
    std::function<void(const std::string&)> on_waiting_;
    Descriptor events_;
    std::map<std::string, Watched> files_;
    /// Written to, and not closed since.
    std::set<std::string> open_;
    /// Put in place by a rename, and not written to since.
    std::set<std::string> renamed_;
};

}  // namespace cutplan::drop

#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "daemon/clients/controller.hpp"

namespace cutplan {

/// The simulator's retentive memory: a file that only grows, with one JSON object on each line.
/// Any thread may add to it. Every failure throws.
class Journal {
public:
    /// Creates the file if need be, and locks it against a second simulator.
    explicit Journal(std::filesystem::path path);
    ~Journal();
    Journal(const Journal&) = delete;
    Journal& operator=(const Journal&) = delete;

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

    /// Gives the controller its facts back, and `on_plan` the stored plan messages that are not over.
    void replay(Controller& controller, const std::function<void(std::string_view)>& on_plan);

    /// Once this returns, the line outlives the process; after `sync`, a power cut too.
    void add(const std::string& line);
    void sync();

private:
    [[noreturn]] void fail(const std::string& action) const;

    std::filesystem::path path_;
    int file_ = -1;
};

/// `job` is the one that the fact comes from.
std::string fact_line(const Fact& fact, const Job& job);
std::string plan_line(PlanId plan_id, std::string_view message);

}  // namespace cutplan

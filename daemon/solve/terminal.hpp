#pragma once

#include <atomic>
#include <chrono>
#include <string>

#include "core/solver/planner.hpp"

namespace cutplan {

/// From now on, SIGINT and SIGTERM set the flag. One that comes a second or more after the first ends the program.
const std::atomic<bool>& catch_interrupts();

/// One line on standard error that shows how a long search is doing, if that is a terminal. It leaves no trace.
class ProgressLine {
public:
    ProgressLine();
    ~ProgressLine();
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;

    void show(const std::string& material, const SearchProgress& best);

private:
    bool on_terminal_;
    bool shown_ = false;
    std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
    std::chrono::steady_clock::time_point next_ = began_ + std::chrono::milliseconds{500};
};

}  // namespace cutplan

#pragma once

#include <chrono>
#include <string>

namespace cutplan {

/// Logs the messages that the broker refuses, once a minute at most. For the event loop's tasks.
class RefusalLog {
public:
    /// Until a refused message is sent again.
    static constexpr std::chrono::seconds retry_pause{10};

    void add(const std::string& topic, const std::string& cause);

private:
    std::chrono::steady_clock::time_point next_line_{};
    std::size_t unlogged_ = 0;
};

}  // namespace cutplan

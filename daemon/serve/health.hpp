#pragma once

#include <chrono>
#include <string>

#include "adapters/http/live_state.hpp"
#include "daemon/serve/event_loop.hpp"

namespace cutplan {

/// Tells the log, systemd and the live page how the daemon is doing. A lasting problem is logged once a minute.
/// For the event loop's tasks.
class Health {
public:
    /// Feeds the watchdog from the loop, so a loop that hangs is restarted.
    Health(EventLoop& loop, LiveState& live, std::string broker_url);

    void broker_connected();
    void broker_away(const std::string& cause);
    /// An empty text: the database takes writes again.
    void storage_problem(const std::string& problem);

private:
    struct Trouble {
        std::string text{};
        std::chrono::steady_clock::time_point logged_at{};

        /// Takes the text, and says whether it is worth a line.
        bool is_news(const std::string& now_text);
    };

    void beat();
    void show_status() const;

    EventLoop& loop_;
    LiveState& live_;
    std::string broker_url_;
    Trouble broker_{"connecting"};
    Trouble storage_;
};

}  // namespace cutplan

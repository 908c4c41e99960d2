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
    Health(EventLoop& loop, LiveState& live, std::string broker_urls);

    void broker_connected(const std::string& url);
    void broker_away(const std::string& cause);
    /// The broker is connected, but of no use. An empty text: it is again.
    void broker_problem(const std::string& problem);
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
    std::string broker_urls_;
    std::string connected_url_;
    std::string broker_problem_;
    Trouble broker_{"connecting"};
    Trouble storage_;
};

}  // namespace cutplan

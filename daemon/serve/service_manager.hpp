#pragma once

#include <chrono>
#include <optional>
#include <string>

// What the daemon tells systemd. Without NOTIFY_SOCKET these do nothing.
namespace cutplan {

/// Asks for time to check a large database, which is slow on an SD card.
void notify_starting();
void notify_ready();
void notify_stopping();
void notify_alive();
/// The line that `systemctl status` shows.
void notify_status(const std::string& text);

/// How long systemd waits for `notify_alive` before it restarts the daemon, if it does.
std::optional<std::chrono::microseconds> watchdog_timeout();

}  // namespace cutplan

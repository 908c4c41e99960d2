#pragma once

#include <cstdint>
#include <string>

namespace cutplan::test {

// Each prints a Markdown table, and returns whether its targets hold.
bool measure_speed(bool with_history, bool with_backlog);
bool measure_footprint(int orders);

/// The baselines: the least that a Paho client can do. Runs until it is killed.
/// `store` commits one row for each message, and answers only the message `last`. `echo` answers each at once.
/// `tuned` commits and answers each, with Nagle's delay taken out as in the daemon.
[[noreturn]] void run_bare_client(const std::string& kind, std::uint16_t port, const std::string& database);

}  // namespace cutplan::test

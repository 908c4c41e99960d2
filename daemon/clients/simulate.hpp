#pragma once

#include <string>

#include "daemon/clients/link.hpp"
#include "daemon/clients/saw.hpp"

namespace cutplan {

struct SimulateFlags {
    LinkFlags link{};
    SawFlags saw{};
    std::string machine{};
    /// Empty: a file of this broker, prefix and machine in the user's state folder.
    std::string state_file{};
    /// Beyond this many bytes, the state file is replaced by its summary; 0 is never.
    Count state_limit = 1'000'000;
    /// Takes whole plans and reports nothing, for a machine with `feedback = false`.
    bool listen_only = false;
    /// Between repeats of a report, in seconds.
    double report_interval = 2;
    std::string format = "text";
};

/// Plays a controller until SIGINT or SIGTERM.
void simulate(const SimulateFlags& flags);

}  // namespace cutplan

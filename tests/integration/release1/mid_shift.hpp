#pragma once

#include <map>
#include <set>

#include "tests/support/daemon.hpp"
#include "tests/support/requests.hpp"

namespace cutplan::test {

/// The path of a file that release 1 wrote or accepted. These files never change.
inline std::string recorded(const std::string& name) {
    return CUTPLAN_SOURCE_DIR "/tests/integration/release1/recorded/" + name;
}

/// A shop whose database release 1 left in mid-shift, as `recorded/make_mid_shift` tells. The daemon is not started.
struct MidShift {
    /// Pieces by material and length.
    using Pieces = std::map<std::pair<std::string, int>, int>;

    MidShift();

    /// Brings the stock that is missing and resumes the held saw. Then plays release 1's controller on both saws until
    /// no order is open, and returns what they cut.
    Pieces finish();
    /// What the orders lacked when release 1 stopped.
    static Pieces missing();

    Broker broker;
    Port http;
    Peer peer;
    Daemon daemon;
};

}  // namespace cutplan::test

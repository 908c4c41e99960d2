#pragma once

#include <string>
#include <vector>

#include "daemon/cli/commands.hpp"
#include "daemon/clients/link.hpp"
#include "daemon/clients/outgoing.hpp"

namespace cutplan {

struct SendFlags {
    LinkFlags link{};
    /// For each receipt, in seconds; 0 is for ever.
    double timeout = 60;
    bool dry_run = false;
    std::string request_id{};
};

/// Sends the requests to `topic` one after another, each until its receipt arrives, and prints the receipts.
/// If one of them is bad, none is sent. Throws if a receipt does not come in time.
ExitStatus send_requests(std::vector<RequestDocument> documents, const std::string& topic, const Config& config,
                         const SendFlags& flags);

}  // namespace cutplan

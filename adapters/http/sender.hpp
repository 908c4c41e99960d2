#pragma once

#include <atomic>

#include "adapters/http/live_page.hpp"
#include "adapters/http/server/exchange.hpp"
#include "adapters/users/user_file.hpp"

namespace cutplan::http {

/// The least role that may send on a topic.
users::Role role_to_send(std::string_view topic);

/// Takes the pages' requests to the shop, and waits for their receipts.
class Sender {
public:
    explicit Sender(SendRequest send) : send_{std::move(send)} {}

    [[nodiscard]] Work send(std::string topic, std::string user) const;
    /// Ends every wait, so that the server's threads can end.
    void stop() { stopping_ = true; }

private:
    SendRequest send_;
    std::atomic<bool> stopping_ = false;
};

}  // namespace cutplan::http

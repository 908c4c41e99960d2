#pragma once

#include <string>
#include <vector>

#include "daemon/serve/publisher.hpp"

namespace cutplan {

/// Clears the retained statuses of orders that finished long enough ago, a batch at a time.
class StatusRetention {
public:
    StatusRetention(const Wiring& wiring, Publisher& publisher) : wiring_{wiring}, publisher_{publisher} {
        look_later();
    }

private:
    void look_later();
    void clear_batch();
    void confirm_batch();

    Wiring wiring_;
    Publisher& publisher_;
    std::size_t unanswered_ = 0;
    std::vector<std::string> cleared_;
};

}  // namespace cutplan

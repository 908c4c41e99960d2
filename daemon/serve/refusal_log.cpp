#include "daemon/serve/refusal_log.hpp"

#include <utility>

#include "daemon/serve/log.hpp"

namespace cutplan {

void RefusalLog::add(const std::string& topic, const std::string& cause) {
    constexpr std::chrono::seconds quiet_time{60};
    const auto now = std::chrono::steady_clock::now();
    if (now < next_line_) {
        ++unlogged_;
        return;
    }
    next_line_ = now + quiet_time;
    const std::size_t others = std::exchange(unlogged_, 0);
    log_error("the broker refused " + topic + ": " + cause + "; check its ACL and size limits" +
              (others == 0 ? "" : " (" + std::to_string(others) + " more refusals since the last such line)"));
}

}  // namespace cutplan

#include "daemon/serve/service_manager.hpp"

#include <systemd/sd-daemon.h>

#include "core/model/text.hpp"

namespace cutplan {

void notify_starting() {
    sd_notify(0, "EXTEND_TIMEOUT_USEC=1800000000");
}

void notify_ready() {
    sd_notify(0, "READY=1");
}

void notify_stopping() {
    sd_notify(0, "STOPPING=1");
}

void notify_alive() {
    sd_notify(0, "WATCHDOG=1");
}

void notify_status(const std::string& text) {
    sd_notify(0, ("STATUS=" + printable(text)).c_str());
}

std::optional<std::chrono::microseconds> watchdog_timeout() {
    std::uint64_t microseconds = 0;
    if (sd_watchdog_enabled(0, &microseconds) <= 0) {
        return std::nullopt;
    }
    return std::chrono::microseconds{microseconds};
}

}  // namespace cutplan

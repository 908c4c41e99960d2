#include "daemon/serve/status_retention.hpp"

#include <algorithm>

namespace cutplan {
namespace {

constexpr std::size_t statuses_in_batch = 50;

}  // namespace

void StatusRetention::look_later() {
    const auto pause = std::clamp<std::chrono::milliseconds>(wiring_.config.shop.status_retention / 2,
                                                             std::chrono::milliseconds{200}, std::chrono::minutes{1});
    wiring_.loop.after(pause, [this] { wiring_.steps.run([this] { clear_batch(); }); });
}

void StatusRetention::clear_batch() {
    for (const std::string& id : wiring_.shop.expired_statuses(wall_clock(), statuses_in_batch)) {
        const auto on_answer = [this, id](const Delivery& delivery) {
            if (delivery.outcome == Delivery::Outcome::acknowledged) {
                cleared_.push_back(id);
            }
            if (--unanswered_ == 0) {
                wiring_.steps.run([this] { confirm_batch(); });
            }
        };
        unanswered_ += publisher_.clear_status(id, on_answer) ? 1 : 0;
    }
    if (unanswered_ == 0) {
        look_later();
    }
}

void StatusRetention::confirm_batch() {
    wiring_.shop.confirm_cleared(cleared_, wall_clock());
    if (cleared_.size() == statuses_in_batch) {
        wiring_.steps.run([this] { clear_batch(); });
    } else {
        look_later();
    }
    cleared_.clear();
}

}  // namespace cutplan

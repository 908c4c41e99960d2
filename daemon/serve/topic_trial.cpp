#include "daemon/serve/topic_trial.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace cutplan {

std::optional<std::chrono::seconds> TopicTrial::connection_ended(Clock::time_point now) {
    using std::chrono::seconds;
    constexpr seconds time_to_close{1};
    // The first end may well be chance.
    constexpr std::array bars{seconds{5}, seconds{30}, seconds{3600}};

    const std::optional<Clock::time_point> sent = std::exchange(first_sent_, std::nullopt);
    passed_ = passed_ || (sent && now - *sent > time_to_close);
    if (!sent || passed_) {
        return std::nullopt;
    }
    const seconds bar = bars.at(std::min(strikes_++, bars.size() - 1));
    barred_until_ = now + bar;
    return bar;
}

}  // namespace cutplan

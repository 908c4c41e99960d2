#include "adapters/mqtt/suspect_topics.hpp"

#include <algorithm>

namespace cutplan {

void SuspectTopics::connection_ended_with(const MqttMessage& message, bool alone, Clock::time_point now) {
    constexpr int strikes_to_bar = 3;
    constexpr std::chrono::seconds first_bar{10};
    constexpr int most_doublings = 6;

    Suspect& suspect = suspects_[message.topic];
    if (!alone) {
        suspect.bytes = std::max(suspect.bytes, message.payload.size());
        return;
    }
    suspect.bytes = message.payload.size();
    if (++suspect.strikes >= strikes_to_bar) {
        suspect.barred_until = now + first_bar * (1 << std::min(suspect.strikes - strikes_to_bar, most_doublings));
    }
}

void SuspectTopics::acknowledged(const MqttMessage& message) {
    const auto found = suspects_.find(message.topic);
    if (found != suspects_.end() && message.payload.size() >= found->second.bytes) {
        suspects_.erase(found);
    }
}

bool SuspectTopics::must_go_alone(const MqttMessage& message) const {
    const auto found = suspects_.find(message.topic);
    return found != suspects_.end() && message.payload.size() >= found->second.bytes;
}

bool SuspectTopics::is_barred(const MqttMessage& message, Clock::time_point now) const {
    return must_go_alone(message) && now < suspects_.at(message.topic).barred_until;
}

}  // namespace cutplan

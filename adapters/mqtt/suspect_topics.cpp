#include "adapters/mqtt/suspect_topics.hpp"

#include <algorithm>
#include <utility>

namespace cutplan {
namespace {

constexpr int strikes_to_bar = 2;

}  // namespace

void SuspectTopics::connection_ended_with(const MqttMessage& message, bool alone, Clock::time_point now) {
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

void SuspectTopics::connection_ended(Clock::time_point now) {
    if (const std::optional<MqttMessage> message = std::exchange(last_refused_, std::nullopt)) {
        int& strikes = suspects_[message->topic].strikes;
        strikes = std::max(strikes, strikes_to_bar - 1);
        connection_ended_with(*message, true, now);
    }
}

void SuspectTopics::acknowledged(const MqttMessage& message) {
    last_refused_.reset();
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

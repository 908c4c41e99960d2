#include "daemon/serve/round_trip.hpp"

#include "adapters/messages/publications.hpp"
#include "adapters/mqtt/topic_filter.hpp"
#include "daemon/serve/log.hpp"

namespace cutplan {
namespace {

constexpr std::chrono::seconds probe_pause{10};
constexpr std::chrono::seconds status_probe_pause{30};
constexpr std::chrono::seconds repeat_pause{3};
/// From the broker's acknowledgement, so a slow link or a busy daemon does not count.
constexpr std::chrono::seconds echo_time{3};

}  // namespace

RoundTrip::RoundTrip(const Wiring& wiring, MqttClient& client, Handlers handlers)
    : wiring_{wiring},
      client_{client},
      handlers_{std::move(handlers)},
      status_{comparable_topic(wiring.topics.status())},
      probe_{comparable_topic(probe_topic(wiring.config))} {
    tick();
}

void RoundTrip::connected(std::string known_problem) {
    link_ = {std::move(known_problem), Clock::now() + probe_pause, Clock::now() + repeat_pause};
    send_status();
    judge();
}

void RoundTrip::disconnected() {
    // Some brokers deny a topic by closing the connection.
    if (link_ && link_->awaited.contains(probe_) && !link_->proven.contains(probe_)) {
        probe_is_denied_ = true;
    }
    fruitless_links_ += link_ && link_->proven.empty() ? 1 : 0;
    link_.reset();
}

void RoundTrip::expect(const std::string& topic) {
    if (link_) {
        link_->awaited.try_emplace(comparable_topic(topic));
    }
}

void RoundTrip::answered(const std::string& topic, const Delivery& delivery) {
    if (!link_ || delivery.outcome == Delivery::Outcome::interrupted) {
        return;
    }
    const std::string key = comparable_topic(topic);
    if (const auto found = link_->awaited.find(key); found != link_->awaited.end() && !found->second) {
        found->second = Clock::now() + echo_time;
    }
    if (delivery.outcome == Delivery::Outcome::refused && key != probe_) {
        link_->refusals[key] =
            "the broker refused " + topic + ": " + delivery.cause + "; check its ACL and size limits";
        judge();
    } else if (link_->refusals.erase(key) > 0) {
        judge();
    }
}

void RoundTrip::heard(const std::string& topic) {
    if (link_) {
        fruitless_links_ = 0;
        link_->awaited.erase(comparable_topic(topic));
        link_->proven.insert(comparable_topic(topic));
        judge();
    }
}

void RoundTrip::tick() {
    wiring_.loop.after(std::chrono::milliseconds{500}, [this] { tick(); });
    if (!link_) {
        return;
    }
    notice_lost_probes();
    judge();
    const auto now = Clock::now();
    if (!verdict_.empty() && now >= link_->next_repeat) {
        link_->next_repeat = now + repeat_pause;
        send_status();
        handlers_.repeat_jobs();
    } else if (verdict_.empty() && now >= link_->next_probe) {
        link_->next_probe = now + (probe_is_denied_ ? status_probe_pause : probe_pause);
        send_probe();
    }
}

void RoundTrip::send_probe() {
    const Link& link = link_.value();
    // MQTT 3.1.1 has no refusal, so a status that has not come back may have been dropped.
    if (link.awaited.contains(status_) || (probe_is_denied_ && link.proven.contains(status_))) {
        send_status();
    }
    if (!probe_is_denied_) {
        send({probe_topic(wiring_.config), "{}"});
    }
}

void RoundTrip::send_status() {
    send({wiring_.topics.status(), encode_daemon_status(true, CUTPLAN_VERSION), true},
         [this] { client_.ask_for_retained(wiring_.topics.status()); });
}

void RoundTrip::send(MqttMessage message, EventLoop::Task when_taken) {
    expect(message.topic);
    auto on_loop = [this, topic = message.topic, when_taken = std::move(when_taken)](const Delivery& delivery) {
        answered(topic, delivery);
        if (when_taken && delivery.outcome == Delivery::Outcome::acknowledged) {
            when_taken();
        }
    };
    client_.publish(std::move(message), [this, on_loop = std::move(on_loop)](const Delivery& delivery) {
        wiring_.loop.post([on_loop, delivery] { on_loop(delivery); });
    });
}

/// A lost probe proves nothing, as the ACL may only lack its topic. The jobs decide.
void RoundTrip::notice_lost_probes() {
    Link& link = link_.value();
    if (is_overdue(probe_)) {
        log_info("no probe comes back on " + probe_topic(wiring_.config) +
                 "; let the daemon write and read that topic");
        probe_is_denied_ = true;
        link.awaited.erase(probe_);
        link.awaited.erase(status_);
        link.proven.clear();
        send_status();
        handlers_.repeat_jobs();
    } else if (is_overdue(status_) && link.proven.contains(status_)) {
        link.proven.clear();
        handlers_.repeat_jobs();
    }
}

bool RoundTrip::is_overdue(const std::string& topic) const {
    const auto& awaited = link_.value().awaited;
    const auto found = awaited.find(topic);
    return found != awaited.end() && found->second.value_or(Clock::time_point::max()) < Clock::now();
}

std::string RoundTrip::find_problem() const {
    const Link& link = link_.value();
    if (!link.known_problem.empty()) {
        return link.known_problem;
    }
    if (!link.refusals.empty()) {
        return link.refusals.begin()->second;
    }
    if (link.proven.empty() && (is_overdue(status_) || fruitless_links_ > 1)) {
        return "nothing that the daemon publishes comes back from the broker, so orders may vanish; check its ACL";
    }
    for (const auto& awaited : link.awaited) {
        if (awaited.first != status_ && awaited.first != probe_ && is_overdue(awaited.first)) {
            return "the job on " + awaited.first +
                   " does not come back from the broker; its ACL must let the daemon write and read the jobs";
        }
    }
    return "";
}

void RoundTrip::judge() {
    if (std::string problem = find_problem(); problem != verdict_) {
        verdict_ = std::move(problem);
        if (verdict_.empty()) {
            // The ACL may have been mended, for the probe and the status too.
            probe_is_denied_ = false;
            link_.value().next_probe = Clock::now();
        }
        handlers_.on_verdict(verdict_);
    }
}

}  // namespace cutplan

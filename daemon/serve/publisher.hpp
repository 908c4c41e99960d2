#pragma once

#include <map>
#include <set>
#include <string>

#include "daemon/serve/refusal_log.hpp"
#include "daemon/serve/round_trip.hpp"
#include "daemon/serve/topic_trial.hpp"

namespace cutplan {

/// Keeps the broker's retained topics up to date. It remembers only which topics are stale, and encodes each from the
/// shop's state when its turn comes, so nothing piles up while the broker is away or slow. For the event loop's tasks.
class Publisher {
public:
    Publisher(const Wiring& wiring, MqttClient& client, RoundTrip& round_trip, RefusalLog& refusals)
        : wiring_{wiring}, client_{client}, round_trip_{round_trip}, refusals_{refusals} {}

    /// Publishes everything again, as the broker may have come back empty or with older messages.
    void connected();
    void disconnected();

    void publish(Updates updates);
    void repeat_jobs();
    /// Removes an order's retained status; `then` runs on the event loop. False, and nothing is done, while offline.
    bool clear_status(const std::string& order_id, MqttClient::OnDelivery then);

private:
    using Stale = std::set<std::string> Updates::*;

    void send_stale();
    void send_jobs();
    void send_plan(const std::string& machine);
    void send_next_queue();
    void send_statuses();
    void send_stocks();
    [[nodiscard]] bool is_on_page(const std::string& machine) const;

    void send_if_changed(MqttMessage message, Stale kind, const std::string& id);
    /// If the broker refuses it, `id` is stale again after a while.
    void send(MqttMessage message, Stale kind, const std::string& id, MqttClient::OnDelivery then = {});
    void retry_later(Stale kind, const std::string& id);

    Wiring wiring_;
    MqttClient& client_;
    RoundTrip& round_trip_;
    RefusalLog& refusals_;
    bool connected_ = false;
    Updates stale_;
    Updates refused_;
    /// Statuses to repeat for a new connection. There may be many, so those that have changed go first.
    std::set<std::string> to_repeat_;
    TopicTrial stock_trial_;
    bool retry_is_set_ = false;
    bool queue_is_due_ = false;
    std::chrono::steady_clock::time_point next_queue_at_{};
    /// Machines take turns, so that one whose queue always changes holds no other back.
    std::string last_queue_;
    std::size_t unanswered_ = 0;
    /// The hash of what each topic of a machine or material last carried on this connection.
    std::map<std::string, std::size_t> sent_;
    /// Listen-only machines with a plan on its way.
    std::set<std::string> awaiting_broker_;
};

}  // namespace cutplan

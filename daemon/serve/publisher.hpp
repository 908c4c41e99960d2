#pragma once

#include <map>
#include <set>
#include <string>

#include "adapters/mqtt/mqtt_client.hpp"
#include "daemon/serve/wiring.hpp"

namespace cutplan {

/// Keeps the broker's retained topics up to date. It remembers only which topics are stale, and encodes each from the
/// shop's state when its turn comes, so nothing piles up while the broker is away or slow. For the event loop's tasks.
class Publisher {
public:
    Publisher(const Wiring& wiring, MqttClient& client) : wiring_{wiring}, client_{client} {}

    /// Publishes everything again, as the broker may have come back empty or with older messages.
    void connected();
    void disconnected() { connected_ = false; }

    void publish(Updates updates);
    void publish_receipt(const Receipt& receipt);
    /// Removes an order's retained status; `then` runs on the event loop. False, and nothing is done, while offline.
    bool clear_status(const std::string& order_id, MqttClient::OnDelivery then);

private:
    using Stale = std::set<std::string> Updates::*;

    void send_stale();
    void send_jobs();
    void send_plan(const std::string& machine);
    void send_queues();
    void send_statuses();

    void send_if_changed(MqttMessage message, Stale kind, const std::string& id);
    /// If the broker refuses it, `id` is stale again after a while.
    void send(MqttMessage message, Stale kind, const std::string& id, MqttClient::OnDelivery then = {});
    void log_refusal(const std::string& topic, const std::string& cause);
    void retry_later(Stale kind, const std::string& id);

    Wiring wiring_;
    MqttClient& client_;
    bool connected_ = false;
    Updates stale_;
    Updates refused_;
    /// Statuses to repeat for a new connection. There may be many, so those that have changed go first.
    std::set<std::string> to_repeat_;
    bool retry_is_set_ = false;
    bool queues_are_due_ = false;
    std::chrono::steady_clock::time_point next_queues_{};
    std::size_t unanswered_ = 0;
    /// The hash of what each machine topic last carried on this connection.
    std::map<std::string, std::size_t> sent_;
    /// Listen-only machines with a plan on its way.
    std::set<std::string> awaiting_broker_;
    std::chrono::steady_clock::time_point next_refusal_line_{};
    std::size_t unlogged_refusals_ = 0;
};

}  // namespace cutplan

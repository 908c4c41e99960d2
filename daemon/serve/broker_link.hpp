#pragma once

#include <set>
#include <string>
#include <vector>

#include "daemon/serve/health.hpp"
#include "daemon/serve/intake.hpp"
#include "daemon/serve/publisher.hpp"
#include "daemon/serve/receipt_sender.hpp"
#include "daemon/serve/restore_check.hpp"
#include "daemon/serve/status_retention.hpp"

namespace cutplan {

/// The daemon's session with the broker, and the parts that hang on it. For the event loop's tasks.
class BrokerLink {
public:
    BrokerLink(const Wiring& wiring, Intake& intake, Health& health);

    /// Whether the broker's retained jobs have had their say on the database. A step follows when they have.
    [[nodiscard]] bool trusts_database() const { return restore_check_.passed(); }

    void publish(Updates updates) { publisher_.publish(std::move(updates)); }
    void send_receipt(const Receipt& receipt) { receipts_.send(receipt); }

    /// Publishes nothing more but receipts.
    void fall_silent();
    /// Then this, from another thread: the loop must go on, as messages arrive until it returns.
    void disconnect() { client_.stop(); }

private:
    [[nodiscard]] MqttSession session();
    [[nodiscard]] bool is_job(const std::string& topic) const;
    [[nodiscard]] bool may_read_jobs(const Agreement& agreement) const;
    void receive(const MqttMessage& message);
    void read_back(const MqttMessage& message);
    void connected(const Agreement& agreement);
    void warn_of_shortfalls(const Agreement& agreement);
    void disconnected();
    void take_verdict(const std::string& problem);

    Wiring wiring_;
    Intake& intake_;
    Health& health_;
    /// Of the machines at the start. RabbitMQ gives retained messages only to filters without wildcards.
    const std::vector<std::string> job_topics_;
    bool is_connected_ = false;
    bool has_connected_ = false;
    bool is_silent_ = false;
    std::set<std::string> warnings_;
    RefusalLog refusals_;
    RestoreCheck restore_check_;
    MqttClient client_;
    RoundTrip round_trip_;
    ReceiptSender receipts_;
    Publisher publisher_;
    StatusRetention retention_;
};

}  // namespace cutplan

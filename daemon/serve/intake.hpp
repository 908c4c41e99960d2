#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "adapters/messages/requests.hpp"
#include "adapters/mqtt/mqtt_client.hpp"
#include "daemon/serve/crash_note.hpp"
#include "daemon/serve/drafter.hpp"

namespace cutplan {

/// A request that did not come over MQTT.
struct Submission {
    /// Below the prefix, such as `orders/submit`.
    std::string topic{};
    std::string payload{};
    /// Whom the events name.
    std::string user{};
};

using OnReceipt = std::function<void(const Receipt&)>;

/// The one way into the shop: takes each request through its rules, and answers it after the commit.
class Intake {
public:
    /// `publish_receipt` answers what came over MQTT.
    Intake(const Wiring& wiring, Drafter& drafter, OnReceipt publish_receipt);

    /// For the MQTT client's thread. Returns only after the commit, however long that takes.
    void receive(const MqttMessage& message);

    /// From any thread; returns at once. `on_receipt` runs once, on the event loop, also for valid progress.
    void submit(Submission submission, OnReceipt on_receipt);

private:
    struct Request {
        Route route{};
        std::string_view payload{};
        std::string user{};
        OnReceipt on_receipt{};
        /// Over MQTT, the job is the answer to valid progress.
        bool answers_progress = false;
    };

    [[nodiscard]] std::optional<Route> route_of(const std::string& topic) const;
    void handle(const Request& request);
    void ask_for_quote(const Request& request, const DecodedRequest& decoded);
    [[nodiscard]] DecodedRequest decode(const Request& request, std::uint64_t crashes) const;
    std::optional<Receipt> apply(const DecodedRequest& decoded, const std::string& user);
    void answer(const OnReceipt& on_receipt, const Receipt& receipt);
    void commit_and_wait(StepQueue::Step step);

    Wiring wiring_;
    Drafter& drafter_;
    OnReceipt publish_receipt_;
    CrashNote crash_note_;
};

}  // namespace cutplan

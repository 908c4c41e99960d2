#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "adapters/messages/requests.hpp"
#include "adapters/mqtt/mqtt_client.hpp"
#include "daemon/serve/crash_note.hpp"
#include "daemon/serve/wiring.hpp"

namespace cutplan {

/// Takes each incoming message through the shop, and answers it.
class Intake {
public:
    using SendReceipt = std::function<void(const Receipt&)>;

    Intake(const Wiring& wiring, SendReceipt send_receipt);

    [[nodiscard]] std::vector<std::string> filters() const;

    /// For the MQTT client's thread. Returns only after the commit, however long that takes.
    void receive(const MqttMessage& message);

private:
    [[nodiscard]] std::optional<Route> route_of(const std::string& topic) const;
    void witness(const MqttMessage& job);
    void handle(const Route& route, const std::string& payload);
    std::optional<Receipt> apply(const DecodedRequest& decoded);
    void answer(const std::optional<Receipt>& receipt);
    void commit_and_wait(const StepQueue::Step& step);

    Wiring wiring_;
    SendReceipt send_receipt_;
    CrashNote crash_note_;
};

}  // namespace cutplan

#pragma once

#include <deque>
#include <string>

#include "daemon/serve/refusal_log.hpp"
#include "daemon/serve/round_trip.hpp"

namespace cutplan {

/// Publishes receipts, and sends those again that the broker refuses. For the event loop's tasks.
class ReceiptSender {
public:
    ReceiptSender(const Wiring& wiring, MqttClient& client, RoundTrip& round_trip, RefusalLog& refusals)
        : wiring_{wiring}, client_{client}, round_trip_{round_trip}, refusals_{refusals} {}

    void send(const Receipt& receipt);

private:
    void publish(const std::string& payload);
    void keep(const std::string& payload);

    Wiring wiring_;
    MqttClient& client_;
    RoundTrip& round_trip_;
    RefusalLog& refusals_;
    std::deque<std::string> refused_;
};

}  // namespace cutplan

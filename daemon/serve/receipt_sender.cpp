#include "daemon/serve/receipt_sender.hpp"

#include <algorithm>
#include <utility>

#include "adapters/messages/publications.hpp"

namespace cutplan {

void ReceiptSender::send(const Receipt& receipt) {
    publish(encode_receipt(receipt));
}

void ReceiptSender::publish(const std::string& payload) {
    const auto on_loop = [this, payload](const Delivery& delivery) {
        // One receipt that is too large for the broker says nothing about the others.
        if (!delivery.is_too_large) {
            round_trip_.answered(wiring_.topics.receipts(), delivery);
        }
        if (delivery.outcome == Delivery::Outcome::refused) {
            refusals_.add(wiring_.topics.receipts(), delivery.cause);
            keep(payload);
        } else {
            ++wiring_.live.counters.messages_published;
        }
    };
    client_.publish({wiring_.topics.receipts(), payload}, [this, on_loop](const Delivery& delivery) {
        wiring_.loop.post([on_loop, delivery] { on_loop(delivery); });
    });
}

void ReceiptSender::keep(const std::string& payload) {
    // The sender of a receipt that is dropped repeats its request, and so gets another.
    constexpr std::size_t most_kept = 1000;
    if (refused_.empty()) {
        wiring_.loop.after(RefusalLog::retry_pause, [this] {
            for (const std::string& again : std::exchange(refused_, {})) {
                publish(again);
            }
        });
    }
    if (std::find(refused_.begin(), refused_.end(), payload) == refused_.end()) {
        refused_.push_back(payload);
    }
    if (refused_.size() > most_kept) {
        refused_.pop_front();
    }
}

}  // namespace cutplan

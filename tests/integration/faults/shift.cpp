#include "tests/integration/faults/shift.hpp"

#include "tests/support/requests.hpp"

namespace cutplan::test {

void Shift::order(int count) {
    for (int added = 0; added < count; ++added) {
        const int length = 1001 + static_cast<int>(ordered_.size());
        const std::string id = "PO-" + std::to_string(length);
        ordered_[length] = 1 + length % 4;
        unanswered_[id] = {order_message(id, ordered_[length], length)};
    }
}

void Shift::work(Peer& peer) {
    constexpr std::chrono::milliseconds repeat_pause{500};
    for (const Received& message : peer.drain(std::chrono::milliseconds{5})) {
        if (message.topic == "receipts" && message.json()["result"] != "rejected") {
            unanswered_.erase(message.json().value("order_id", ""));
        } else if (message.topic == "machines/saw-1/job") {
            take_job(message.json());
        }
    }
    const auto now = std::chrono::steady_clock::now();
    for (auto& [id, order] : unanswered_) {
        if (now >= order.repeat_at) {
            order.repeat_at = now + repeat_pause;
            peer.publish("orders/submit", order.message);
        }
    }
    if (!is_idle_ && now >= repeat_report_at_) {
        repeat_report_at_ = now + repeat_pause;
        peer.publish("machines/saw-1/progress", reports_.rbegin()->second);
    }
}

void Shift::take_job(const Json& job) {
    if (job["state"] != "cut") {
        is_idle_ = is_idle_ || job["closed"] >= reports_.rbegin()->first.first;
    } else if (reports_.try_emplace({job["plan_id"], job["seq"]}, done_message(job)).second) {
        for (std::size_t place = 0; place < job["lengths"].size(); ++place) {
            cut_[job["lengths"][place]] += job["counts"][place].get<int>() * job["repeat"].get<int>();
        }
        is_idle_ = false;
        repeat_report_at_ = {};
    }
}

}  // namespace cutplan::test

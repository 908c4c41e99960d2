#include "tests/integration/shop/crew.hpp"

#include <algorithm>
#include <utility>

namespace cutplan::test {
namespace {

std::string crew_settings(int saws, const std::string& more) {
    std::string settings = "stock = [{material = 'steel', length = 6000}, {material = 'alu', length = 6000}]\n";
    for (int saw = 1; saw <= saws; ++saw) {
        // The times are stated, or the daemon would fit them to reports that come within milliseconds.
        settings += "[[machines]]\nid = 'saw-" + std::to_string(saw) +
                    "'\nkerf = 3\nload_time = 30\ncut_time = 15\nchangeover_time = 90\nmaterial_change_time = 0\n" +
                    more;
    }
    return settings;
}

bool is_finished(const Json& status) {
    return status["state"] == "completed" || status["state"] == "cancelled";
}

bool is_all_released(const Json& status) {
    return is_finished(status) ||
           std::ranges::all_of(status["lines"], [](const Json& line) { return line["released"] >= line["quantity"]; });
}

}  // namespace

Crew::Crew(int saws, const std::string& more)
    : Site{crew_settings(saws, more)},
      listener_{broker.port().number(), {.filters = {"machines/+/job", "orders/+/status"}}} {
    listen_until([&] { return std::ssize(saws_) == saws; });
}

void Crew::listen_until(const std::function<bool()>& condition) {
    for (std::chrono::milliseconds timeout{};; timeout = patience) {
        const std::vector<Received> messages = listener_.drain(timeout);
        std::map<std::string, const Received*> latest;
        for (const Received& message : messages) {
            latest[message.topic] = &message;
        }
        for (const auto& [topic, message] : latest) {
            const std::size_t start = topic.find('/') + 1;
            const std::string id = topic.substr(start, topic.rfind('/') - start);
            (topic.starts_with("machines") ? saws_[id].job : statuses_[id]) = message->json();
        }
        if (condition()) {
            return;
        }
        if (messages.empty() && timeout == patience) {
            throw std::runtime_error{"the shop stands still after " + std::to_string(bars_) + " bars"};
        }
    }
}

bool Crew::all_orders(const std::function<bool(const Json&)>& condition) const {
    return std::ranges::all_of(statuses_, [&](const auto& order) { return condition(order.second); });
}

void Crew::submit(const Json& order) {
    if (submit_order(peer, order.dump()) != "accepted") {
        throw std::runtime_error{"not accepted: " + order.dump()};
    }
    const std::string id = order["order_id"];
    listen_until([&] { return statuses_.contains(id) && statuses_[id]["state"] != "accepted"; });
}

void Crew::await_recall() {
    listen_until([this] { return saws_.begin()->second.job["state"] == "recall"; });
}

int Crew::bars_at_once(const Json& job) const {
    return in_bundles_ ? job["repeat"].get<int>() - job["done"].get<int>() : 1;
}

void Crew::take_bar(Saw& saw) const {
    const Json& job = saw.job;
    const Json pattern = Json::array({job["material"], job["stock"], job["lengths"], job["counts"]});
    double for_each_bar = load_time;
    for (const Json& count : job["counts"]) {
        for_each_bar += count.get<int>() * cut_time;
    }
    const double changeover = std::exchange(saw.pattern, pattern) == pattern ? 0 : changeover_time;
    saw.ready_at = now_ + changeover + bars_at_once(job) * for_each_bar;
    saw.in_hand = job;
}

void Crew::obey_job(const std::string& id, Saw& saw) {
    if (saw.job["state"] == "recall") {
        const int plan = saw.job["plan_id"];
        const Json stopped{{"request_id", "stop-" + std::to_string(plan)},
                           {"command", "stopped"},
                           {"plan_id", plan},
                           {"done", saw.counts[plan]}};
        peer.publish("machines/" + id + "/command", stopped.dump());
    } else if (saw.job["state"] == "cut") {
        std::vector<int>& counts = saw.counts[saw.job["plan_id"]];
        counts.resize(saw.job["of"]);
        // Until the job shows the last report, it may be about to change.
        if (counts.at(saw.job["seq"].get<std::size_t>() - 1) == saw.job["done"]) {
            take_bar(saw);
        }
    }
}

bool Crew::load() {
    std::size_t busy = 0;
    listen_until([&] {
        busy = 0;
        std::size_t idle = 0;
        for (auto& [id, saw] : saws_) {
            if (!saw.in_hand) {
                obey_job(id, saw);
            }
            busy += saw.in_hand ? 1 : 0;
            idle += !saw.in_hand && saw.job["state"] == "idle" ? 1 : 0;
        }
        return busy == saws_.size() ||
               (busy + idle == saws_.size() && all_orders(busy > 0 ? is_all_released : is_finished));
    });
    return busy > 0;
}

void Crew::finish_bar() {
    auto& [id, saw] = *std::ranges::min_element(saws_, {}, [](const auto& each) {
        return std::pair{!each.second.in_hand, each.second.ready_at};
    });
    const Json job = std::exchange(saw.in_hand, std::nullopt).value();
    now_ = saw.ready_at;
    const int bars = bars_at_once(job);
    bars_ += bars;
    for (std::size_t place = 0; place < job["lengths"].size(); ++place) {
        pieces_[job["lengths"][place]] += bars * job["counts"][place].get<int>();
    }
    const int done = saw.counts[job["plan_id"]].at(job["seq"].get<std::size_t>() - 1) += bars;
    peer.publish("machines/" + id + "/progress",
                 Json{{"plan_id", job["plan_id"]}, {"seq", job["seq"]}, {"done", done}}.dump());
}

void Crew::work(const std::function<bool()>& until) {
    while (!(until && until()) && load()) {
        finish_bar();
    }
}

}  // namespace cutplan::test

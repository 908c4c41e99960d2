#include "daemon/serve/publisher.hpp"

#include <utility>

#include "adapters/messages/publications.hpp"
#include "daemon/serve/log.hpp"

namespace cutplan {
namespace {

/// For statuses and stock. Few, as receipts and jobs wait behind them.
constexpr std::size_t most_unanswered = 8;

void merge_updates(Updates& into, Updates& from) {
    into.statuses.merge(from.statuses);
    into.plans.merge(from.plans);
    into.jobs.merge(from.jobs);
    into.queues.merge(from.queues);
    into.stocks.merge(from.stocks);
}

}  // namespace

void Publisher::connected() {
    connected_ = true;
    sent_.clear();
    wiring_.steps.run([this] {
        Updates all = wiring_.shop.all_topics();
        to_repeat_ = std::exchange(all.statuses, {});
        publish(std::move(all));
    });
}

void Publisher::disconnected() {
    connected_ = false;
    if (const auto bar = stock_trial_.connection_ended(TopicTrial::Clock::now())) {
        log_warning("the connection ended as stock was published, so that waits for " + std::to_string(bar->count()) +
                    " s; the broker's ACL may lack " + wiring_.config.prefix + "/materials/+/stock");
        wiring_.loop.after(*bar, [this] { send_stale(); });
    }
}

void Publisher::publish(Updates updates) {
    // The live page takes a machine's plan with its job. A job that has not changed is not sent again.
    updates.jobs.insert(updates.plans.begin(), updates.plans.end());
    merge_updates(stale_, updates);
    send_stale();
}

void Publisher::repeat_jobs() {
    Updates again;
    for (const MachineSettings& machine : wiring_.config.shop.machines) {
        sent_.erase(wiring_.topics.job(machine.id));
        again.jobs.insert(machine.id);
    }
    publish(std::move(again));
}

bool Publisher::clear_status(const std::string& order_id, MqttClient::OnDelivery then) {
    if (connected_) {
        stale_.statuses.erase(order_id);
        refused_.statuses.erase(order_id);
        to_repeat_.erase(order_id);
        send({wiring_.topics.order_status(order_id), "", true}, nullptr, order_id, std::move(then));
    }
    return connected_;
}

void Publisher::send_stale() {
    send_jobs();
    if (!stale_.queues.empty() && !std::exchange(queue_is_due_, true)) {
        wiring_.loop.after(next_queue_at_ - std::chrono::steady_clock::now(), [this] { send_next_queue(); });
    }
    if (!connected_) {
        // Every connection starts with all topics.
        stale_.plans.clear();
        stale_.statuses.clear();
        stale_.stocks.clear();
        to_repeat_.clear();
        return;
    }
    try {
        for (; !stale_.plans.empty(); stale_.plans.erase(stale_.plans.begin())) {
            send_plan(*stale_.plans.begin());
        }
        send_statuses();
        send_stocks();
    } catch (const StoreError& error) {
        if (!error.retryable()) {
            throw;
        }
        retry_later(nullptr, "");
    }
}

void Publisher::send_jobs() {
    for (const std::string& machine : std::exchange(stale_.jobs, {})) {
        const Job job = wiring_.shop.job(machine);
        send_if_changed({wiring_.topics.job(machine), encode_job(job), true}, &Updates::jobs, machine);
        if (is_on_page(machine)) {
            wiring_.live.set_job(machine, job, wiring_.shop.latest_plan(machine));
        } else {
            wiring_.live.remove_machine(machine);
        }
    }
}

bool Publisher::is_on_page(const std::string& machine) const {
    return wiring_.config.shop.machine(machine) != nullptr || wiring_.shop.latest_plan(machine) != nullptr;
}

void Publisher::send_plan(const std::string& machine) {
    if (awaiting_broker_.contains(machine)) {
        return;
    }
    const std::string topic = wiring_.topics.plan(machine);
    const auto outgoing = wiring_.shop.next_outgoing(machine);
    if (!outgoing) {
        if (const auto latest = wiring_.shop.latest_plan(machine)) {
            send_if_changed({topic, encode_released_plan(*latest), true}, &Updates::plans, machine);
        }
        return;
    }
    const MqttMessage message{topic, encode_released_plan(*outgoing), true};
    sent_[topic] = std::hash<std::string>{}(message.payload);
    awaiting_broker_.insert(machine);
    send(message, &Updates::plans, machine, [this, machine, id = outgoing->id](const Delivery& delivery) {
        if (delivery.outcome != Delivery::Outcome::acknowledged) {
            awaiting_broker_.erase(machine);
            return;
        }
        wiring_.steps.run([this, machine, id] {
            wiring_.shop.confirm_published(id);
            awaiting_broker_.erase(machine);
            stale_.plans.insert(machine);
        });
    });
}

void Publisher::send_next_queue() {
    // A queue can be large and change with every order, so queues get a twentieth of the loop's time at most.
    constexpr int rest_factor = 19;
    const auto start = std::chrono::steady_clock::now();
    const auto next = stale_.queues.upper_bound(last_queue_);
    last_queue_ = stale_.queues.extract(next == stale_.queues.end() ? stale_.queues.begin() : next).value();
    Queue queue = wiring_.shop.queue(last_queue_);
    send_if_changed({wiring_.topics.queue(last_queue_), encode_queue(queue), true}, &Updates::queues, last_queue_);
    if (is_on_page(last_queue_)) {
        wiring_.live.set_queue(std::move(queue));
    }
    const auto end = std::chrono::steady_clock::now();
    next_queue_at_ = end + (end - start) * rest_factor;
    queue_is_due_ = false;
    send_stale();
}

void Publisher::send_statuses() {
    while (unanswered_ < most_unanswered && !(stale_.statuses.empty() && to_repeat_.empty())) {
        const std::string id = *(stale_.statuses.empty() ? to_repeat_ : stale_.statuses).begin();
        if (const std::optional<OrderStatus> status = wiring_.shop.order_status(id)) {
            send({wiring_.topics.order_status(id), encode_order_status(*status), true}, &Updates::statuses, id);
        }
        stale_.statuses.erase(id);
        to_repeat_.erase(id);
    }
}

void Publisher::send_stocks() {
    const auto now = TopicTrial::Clock::now();
    while (unanswered_ < most_unanswered && !stale_.stocks.empty() && !stock_trial_.is_barred(now)) {
        stock_trial_.sent(now);
        const std::string material = *stale_.stocks.begin();
        send_if_changed(
            {wiring_.topics.material_stock(material), encode_material_stock(wiring_.shop.stock_of(material)), true},
            &Updates::stocks, material);
        stale_.stocks.erase(material);
    }
}

void Publisher::send_if_changed(MqttMessage message, Stale kind, const std::string& id) {
    const std::size_t hash = std::hash<std::string>{}(message.payload);
    if (connected_ && std::exchange(sent_[message.topic], hash) != hash) {
        send(std::move(message), kind, id);
    }
}

void Publisher::send(MqttMessage message, Stale kind, const std::string& id, MqttClient::OnDelivery then) {
    auto on_loop = [this, topic = message.topic, kind, id, then = std::move(then)](const Delivery& delivery) {
        --unanswered_;
        if (kind == &Updates::jobs) {
            round_trip_.answered(topic, delivery);
        }
        if (delivery.outcome == Delivery::Outcome::acknowledged) {
            ++wiring_.live.counters.messages_published;
        } else if (delivery.outcome == Delivery::Outcome::refused) {
            refusals_.add(topic, delivery.cause);
            sent_.erase(topic);
            retry_later(kind, id);
        } else {
            disconnected();
        }
        if (then) {
            then(delivery);
        }
        send_stale();
    };
    ++unanswered_;
    if (kind == &Updates::jobs) {
        round_trip_.expect(message.topic);
    }
    client_.publish(std::move(message), [this, on_loop = std::move(on_loop)](const Delivery& delivery) {
        wiring_.loop.post([on_loop, delivery] { on_loop(delivery); });
    });
}

void Publisher::retry_later(Stale kind, const std::string& id) {
    if (kind != nullptr) {
        (refused_.*kind).insert(id);
    }
    if (!std::exchange(retry_is_set_, true)) {
        wiring_.loop.after(RefusalLog::retry_pause, [this] {
            retry_is_set_ = false;
            publish(std::exchange(refused_, {}));
        });
    }
}

}  // namespace cutplan

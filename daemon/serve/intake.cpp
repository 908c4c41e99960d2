#include "daemon/serve/intake.hpp"

#include <algorithm>
#include <future>

#include "adapters/messages/publications.hpp"
#include "adapters/mqtt/topic_filter.hpp"
#include "daemon/serve/log.hpp"

namespace cutplan {
namespace {

/// One crash may be chance.
constexpr std::uint64_t crashes_to_reject = 2;

Receipt internal_rejection(Receipt receipt, const std::string& cause) {
    log_error("cannot handle a message on " + receipt.request + ": " + cause);
    receipt.result = Result::rejected;
    receipt.errors = {{"internal_error", "", "cutplan cannot handle this message: " + cause}};
    return receipt;
}

std::optional<Receipt> ask_shop(Shop& shop, const DecodedRequest& decoded) {
    if (const auto* order = std::get_if<Order>(&decoded.request)) {
        return shop.submit(*order, wall_clock());
    }
    if (const auto* cancel = std::get_if<Cancel>(&decoded.request)) {
        return shop.cancel(*cancel, wall_clock());
    }
    if (const auto* stock = std::get_if<StockSet>(&decoded.request)) {
        return shop.set_stock(*stock, wall_clock());
    }
    if (const auto* command = std::get_if<Command>(&decoded.request)) {
        return shop.command(*command, wall_clock());
    }
    return shop.report(std::get<Progress>(decoded.request), wall_clock());
}

}  // namespace

Intake::Intake(const Wiring& wiring, SendReceipt send_receipt)
    : wiring_{wiring},
      send_receipt_{std::move(send_receipt)},
      crash_note_{wiring.config.database.string() + "-crash"} {}

std::vector<std::string> Intake::filters() const {
    std::vector<std::string> all = wiring_.topics.request_filters();
    all.insert(all.end(), wiring_.config.order_topics.begin(), wiring_.config.order_topics.end());
    return all;
}

void Intake::receive(const MqttMessage& message) {
    const std::optional<Route> route = route_of(message.topic);
    if (!route) {
        if (message.retained && wiring_.topics.machine_of(message.topic, "job")) {
            witness(message);
        }
    } else if (route->kind == RequestKind::command && message.retained) {
        log_warning("ignored the retained command on " + message.topic + "; send commands without the retain flag");
    } else {
        handle(*route, message.payload);
    }
}

std::optional<Route> Intake::route_of(const std::string& topic) const {
    const Topics& topics = wiring_.topics;
    if (std::optional<Route> route = topics.route(topic)) {
        return route;
    }
    // The session keeps the filters of earlier configurations, and a wide filter brings our own messages back.
    const auto matches = [&topic](const std::string& filter) { return topic_matches(filter, topic); };
    const std::vector<std::string>& wanted = wiring_.config.order_topics;
    const bool is_ours = topic == topics.receipts() || topic == topics.status() ||
                         matches(wiring_.config.prefix + "/orders/+/status") || matches(topics.of_every_machine("+"));
    if (is_ours || std::none_of(wanted.begin(), wanted.end(), matches)) {
        return std::nullopt;
    }
    return topics.order_route(topic);
}

void Intake::witness(const MqttMessage& job) {
    try {
        const Job seen = decode_job(job.payload);
        commit_and_wait([&] { wiring_.shop.witness_plan(std::max(seen.plan_id, seen.closed), wall_clock()); });
    } catch (const InputError&) {
        log_warning("the message retained on " + job.topic + " is not a job");
    }
}

void Intake::handle(const Route& route, const std::string& payload) {
    const auto arrived = Rush::Clock::now();
    const std::uint64_t crashes = crash_note_.begin_message(payload);
    DecodedRequest decoded{.receipt = {.request = route.request}};
    // Decoding gets one more try, as it finds the ids by which the sender knows its receipt.
    if (crashes <= crashes_to_reject) {
        decoded = decode_request(route, payload, wiring_.config.shop.unit);
    }
    if (crashes >= crashes_to_reject) {
        decoded.receipt = internal_rejection(decoded.receipt, "it has crashed the daemon repeatedly");
    }
    commit_and_wait([&] {
        answer(apply(decoded));
        if (route.kind == RequestKind::order) {
            wiring_.rush.note_order(arrived);
        }
    });
    crash_note_.end_message();
}

std::optional<Receipt> Intake::apply(const DecodedRequest& decoded) {
    Receipt rejection = decoded.receipt;
    try {
        if (!decoded.rejected()) {
            const std::optional<Receipt> verdict = ask_shop(wiring_.shop, decoded);
            const auto* order = std::get_if<Order>(&decoded.request);
            if (order != nullptr && verdict && verdict->result == Result::accepted) {
                log_info("order_accepted order=" + order->id + ": revision " + std::to_string(order->revision));
            }
            return verdict ? std::optional{decoded.answer(*verdict)} : std::nullopt;
        }
    } catch (const std::exception& error) {
        const auto* of_store = dynamic_cast<const StoreError*>(&error);
        if (of_store != nullptr && of_store->kind() != StoreError::Kind::other) {
            throw;
        }
        rejection = internal_rejection(rejection, error.what());
    }
    wiring_.shop.log_rejection(rejection, wall_clock());
    return rejection;
}

void Intake::answer(const std::optional<Receipt>& receipt) {
    LiveCounters& counters = wiring_.live.counters;
    const Result result = receipt ? receipt->result : Result::accepted;
    ++(result == Result::accepted    ? counters.messages_accepted
       : result == Result::duplicate ? counters.messages_duplicate
                                     : counters.messages_rejected);
    if (receipt) {
        send_receipt_(*receipt);
    }
}

void Intake::commit_and_wait(const StepQueue::Step& step) {
    const auto committed = std::make_shared<std::promise<void>>();
    const std::future<void> commit = committed->get_future();
    wiring_.loop.run_here([this, &step, committed] {
        wiring_.steps.run([&step, committed] {
            step();
            committed->set_value();
        });
    });
    commit.wait();
}

}  // namespace cutplan

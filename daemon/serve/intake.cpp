#include "daemon/serve/intake.hpp"

#include <algorithm>
#include <future>

#include "adapters/messages/publications.hpp"
#include "adapters/mqtt/topic_filter.hpp"
#include "core/model/text.hpp"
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

Intake::Intake(const Wiring& wiring, OnReceipt publish_receipt)
    : wiring_{wiring},
      publish_receipt_{std::move(publish_receipt)},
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
        commit_and_wait([this, request = Request{*route, message.payload, "", publish_receipt_}] { handle(request); });
    }
}

void Intake::submit(Submission submission, OnReceipt on_receipt) {
    wiring_.loop.post([this, submission = std::move(submission), on_receipt = std::move(on_receipt)] {
        const std::optional<Route> route = wiring_.topics.route(wiring_.config.prefix + "/" + submission.topic);
        if (!route) {
            on_receipt({.request = submission.topic,
                        .result = Result::rejected,
                        .errors = {{"unknown_topic", "", in_quotes(submission.topic) + " takes no requests"}}});
            return;
        }
        wiring_.steps.run([this, request = Request{*route, submission.payload, submission.user, on_receipt, true}] {
            handle(request);
        });
    });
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
        commit_and_wait([this, seen] { wiring_.shop.witness_plan(std::max(seen.plan_id, seen.closed), wall_clock()); });
    } catch (const InputError&) {
        log_warning("the message retained on " + job.topic + " is not a job");
    }
}

void Intake::handle(const Request& request) {
    const DecodedRequest decoded = decode(request, crash_note_.begin_message(request.payload));
    const std::optional<Receipt> receipt = apply(decoded);
    crash_note_.end_message();
    if (receipt) {
        answer(request, *receipt);
    } else if (request.answers_progress) {
        answer(request, decoded.receipt);
    } else {
        ++wiring_.live.counters.messages_accepted;
    }
}

DecodedRequest Intake::decode(const Request& request, std::uint64_t crashes) const {
    DecodedRequest decoded{.receipt = {.request = request.route.request}};
    // Decoding gets one more try, as it finds the ids by which the sender knows its receipt.
    if (crashes <= crashes_to_reject) {
        decoded = decode_request(request.route, request.payload, wiring_.config.shop.unit);
    }
    if (crashes >= crashes_to_reject) {
        decoded.receipt = internal_rejection(decoded.receipt, "it has crashed the daemon repeatedly");
    }
    return decoded;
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
    } catch (const StoreError&) {
        throw;  // No fault of the request, which waits until the store works.
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception& error) {
        rejection = internal_rejection(rejection, error.what());
    }
    wiring_.shop.log_rejection(rejection, wall_clock());
    return rejection;
}

void Intake::answer(const Request& request, const Receipt& receipt) {
    LiveCounters& counters = wiring_.live.counters;
    ++(receipt.result == Result::rejected    ? counters.messages_rejected
       : receipt.result == Result::duplicate ? counters.messages_duplicate
                                             : counters.messages_accepted);
    request.on_receipt(receipt);
}

void Intake::commit_and_wait(StepQueue::Step step) {
    const auto committed = std::make_shared<std::promise<void>>();
    const std::future<void> commit = committed->get_future();
    wiring_.loop.post([this, step = std::move(step), committed]() mutable {
        wiring_.steps.run([step = std::move(step), committed] {
            step();
            committed->set_value();
        });
    });
    commit.wait();
}

}  // namespace cutplan

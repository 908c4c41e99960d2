#include "daemon/serve/intake.hpp"

#include <algorithm>
#include <future>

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

}  // namespace

Intake::Intake(const Wiring& wiring, Drafter& drafter, OnReceipt publish_receipt)
    : wiring_{wiring},
      drafter_{drafter},
      publish_receipt_{std::move(publish_receipt)},
      crash_note_{wiring.config.database.string() + "-crash"} {}

void Intake::receive(const MqttMessage& message) {
    const std::optional<Route> route = route_of(message.topic);
    if (!route) {
        return;
    }
    if (route->kind == RequestKind::command && message.retained) {
        log_warning("ignored the retained command on " + message.topic + "; send commands without the retain flag");
    } else {
        commit_and_wait([&] { handle({*route, message.payload, "", publish_receipt_}); });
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
        wiring_.steps.run([this, route = *route, submission, on_receipt] {
            handle({route, submission.payload, submission.user, on_receipt, true});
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
    const bool is_ours = topic == topics.receipts() || matches(wiring_.config.prefix + "/orders/+/status") ||
                         matches(wiring_.config.prefix + "/materials/+/stock") || matches(topics.of_every_machine("+"));
    if (is_ours || std::none_of(wanted.begin(), wanted.end(), matches)) {
        return std::nullopt;
    }
    return topics.order_route(topic);
}

void Intake::handle(const Request& request) {
    const DecodedRequest decoded = decode(request, crash_note_.begin_message(request.payload));
    if (!decoded.rejected() && std::holds_alternative<Quote>(decoded.request)) {
        crash_note_.end_message();
        ask_for_quote(request, decoded);
        return;
    }
    const std::optional<Receipt> receipt = apply(decoded, request.user);
    crash_note_.end_message();
    if (receipt) {
        answer(request.on_receipt, *receipt);
    } else if (request.answers_progress) {
        answer(request.on_receipt, decoded.receipt);
    } else {
        ++wiring_.live.counters.messages_accepted;
    }
}

/// A quote stores nothing, so its message need not wait for the answer.
void Intake::ask_for_quote(const Request& request, const DecodedRequest& decoded) {
    drafter_.quote(std::get<Quote>(decoded.request),
                   [this, on_receipt = request.on_receipt, echo = DecodedRequest{.receipt = decoded.receipt}](
                       Receipt quoted) { answer(on_receipt, echo.answer(std::move(quoted))); });
}

DecodedRequest Intake::decode(const Request& request, std::uint64_t crashes) const {
    DecodedRequest decoded{.receipt = {.request = request.route.request}};
    // Decoding gets one more try, as it finds the ids by which the sender knows its receipt.
    if (crashes <= crashes_to_reject) {
        decoded =
            decode_request(request.route, request.payload, wiring_.config.shop.unit, wiring_.config.shop.time_zone);
    }
    if (crashes >= crashes_to_reject) {
        decoded.receipt = internal_rejection(decoded.receipt, "it has crashed the daemon repeatedly");
    }
    return decoded;
}

std::optional<Receipt> Intake::apply(const DecodedRequest& decoded, const std::string& user) {
    Receipt rejection = decoded.receipt;
    try {
        if (!decoded.rejected()) {
            const std::optional<Receipt> verdict = ask_shop(wiring_.shop, decoded, user, wall_clock());
            return verdict ? std::optional{decoded.answer(*verdict)} : std::nullopt;
        }
    } catch (const StoreError&) {
        throw;  // No fault of the request, which waits until the store works.
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception& error) {
        rejection = internal_rejection(rejection, error.what());
    }
    wiring_.shop.log_rejection(rejection, wall_clock(), user);
    return rejection;
}

void Intake::answer(const OnReceipt& on_receipt, const Receipt& receipt) {
    LiveCounters& counters = wiring_.live.counters;
    ++(receipt.result == Result::rejected    ? counters.messages_rejected
       : receipt.result == Result::duplicate ? counters.messages_duplicate
                                             : counters.messages_accepted);
    on_receipt(receipt);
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

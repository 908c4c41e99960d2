#include "adapters/http/sender.hpp"

#include <future>

#include "adapters/http/replies.hpp"
#include "adapters/messages/publications.hpp"
#include "core/model/limits.hpp"

namespace cutplan::http {
namespace {

bool is_for_a_machine(std::string_view topic) {
    return topic.starts_with("machines/") && (topic.ends_with("/progress") || topic.ends_with("/command"));
}

Reply receipt_reply(const Receipt& receipt) {
    Reply reply = reply_as("json", encode_receipt(receipt));
    if (!receipt.errors.empty() && receipt.errors.front().code == "unknown_topic") {
        reply.status = 404;
    }
    return reply;
}

}  // namespace

users::Role role_to_send(std::string_view topic) {
    return is_for_a_machine(topic) ? users::Role::machine_operator : users::Role::planner;
}

Work Sender::send(std::string topic, std::string user) const {
    const Lane lane = is_for_a_machine(topic) ? Lane::machines : Lane::planning;
    return {
        lane, limits::max_message_bytes, [this, topic = std::move(topic), user = std::move(user)](std::string payload) {
            using namespace std::chrono_literals;
            const auto answered = std::make_shared<std::promise<Receipt>>();
            std::future<Receipt> receipt = answered->get_future();
            send_(topic, std::move(payload), user, [answered](const Receipt& given) { answered->set_value(given); });
            for (const auto end = std::chrono::steady_clock::now() + 30s;
                 !stopping_ && std::chrono::steady_clock::now() < end;) {
                if (receipt.wait_for(100ms) == std::future_status::ready) {
                    return receipt_reply(receipt.get());
                }
            }
            return refusal(503, "There is no receipt yet. Send the same request again.");
        }};
}

}  // namespace cutplan::http

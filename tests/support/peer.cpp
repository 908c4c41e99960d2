#include "tests/support/peer.hpp"

#include <mosquitto.h>

#include <atomic>
#include <condition_variable>
#include <csignal>
#include <map>
#include <mutex>
#include <nlohmann/json.hpp>

#include "tests/support/wait.hpp"

namespace cutplan::test {
namespace {

const char* text_or_null(const std::string& text) {
    return text.empty() ? nullptr : text.c_str();
}

bool filter_matches(const std::string& filter, const std::string& topic) {
    bool matches = false;
    mosquitto_topic_matches_sub(filter.c_str() + (filter.starts_with('/') ? 1 : 0), topic.c_str(), &matches);
    return matches;
}

}  // namespace

nlohmann::json Received::json() const {
    return payload.empty() ? nlohmann::json{} : nlohmann::json::parse(payload);
}

struct Peer::Parts {
    PeerOptions options;
    std::unique_ptr<mosquitto, decltype(&mosquitto_destroy)> client{nullptr, mosquitto_destroy};
    std::thread network;
    std::atomic<bool> stopping = false;

    std::mutex mutex;
    std::condition_variable changed;
    bool connected = false;
    std::size_t subscriptions_awaited = 0;
    std::size_t unacknowledged = 0;
    std::vector<Received> messages;
    std::map<std::string, std::size_t> cursors;

    ~Parts() {
        stopping = true;
        mosquitto_disconnect(client.get());
        if (network.joinable()) {
            network.join();
        }
    }

    template <typename Change>
    static void update(void* self, const Change& change) {
        Parts& parts = *static_cast<Parts*>(self);
        const std::lock_guard lock{parts.mutex};
        change(parts);
        parts.changed.notify_all();
    }

    [[nodiscard]] std::string full(const std::string& topic) const {
        return topic.starts_with('/') ? topic.substr(1) : options.prefix + topic;
    }

    static void on_connect(mosquitto* client, void* self, int refusal) {
        Parts& parts = *static_cast<Parts*>(self);
        update(self, [refusal](Parts& each) {
            each.connected = refusal == 0;
            each.subscriptions_awaited = each.options.filters.size();
        });
        for (const std::string& filter : parts.options.filters) {
            mosquitto_subscribe(client, nullptr, parts.full(filter).c_str(), 1);
        }
    }

    static void on_message(mosquitto* /*client*/, void* self, const mosquitto_message* message) {
        update(self, [message](Parts& parts) {
            const std::string topic = message->topic;
            const auto* payload = static_cast<const char*>(message->payload);
            parts.messages.push_back(
                {topic.starts_with(parts.options.prefix) ? topic.substr(parts.options.prefix.size()) : topic,
                 {payload, payload + message->payloadlen},
                 message->retain,
                 std::chrono::steady_clock::now()});
        });
    }

    void configure() const {
        mosquitto* handle = client.get();
        mosquitto_threaded_set(handle, true);
        mosquitto_int_option(handle, MOSQ_OPT_TCP_NODELAY, 1);
        mosquitto_username_pw_set(handle, text_or_null(options.username), text_or_null(options.password));
        if (!options.ca_file.empty()) {
            mosquitto_tls_set(handle, options.ca_file.c_str(), nullptr, text_or_null(options.cert_file),
                              text_or_null(options.key_file), nullptr);
            mosquitto_tls_insecure_set(handle, true);
        }
        mosquitto_connect_callback_set(handle, on_connect);
        mosquitto_message_callback_set(handle, on_message);
        mosquitto_subscribe_callback_set(handle, [](mosquitto*, void* self, int, int, const int*) {
            update(self, [](Parts& parts) { --parts.subscriptions_awaited; });
        });
        mosquitto_publish_callback_set(
            handle, [](mosquitto*, void* self, int) { update(self, [](Parts& parts) { --parts.unacknowledged; }); });
    }

    void run_network() {
        constexpr int loop_milliseconds = 100;
        while (!stopping) {
            if (mosquitto_loop(client.get(), loop_milliseconds, 1) != MOSQ_ERR_SUCCESS && !stopping) {
                update(this, [](Parts& parts) { parts.connected = false; });
                std::this_thread::sleep_for(std::chrono::milliseconds{20});
                mosquitto_reconnect(client.get());
            }
        }
    }

    [[nodiscard]] std::string latest_messages() const {
        std::string text;
        for (std::size_t i = messages.size() - std::min<std::size_t>(messages.size(), 12); i < messages.size(); ++i) {
            text += "\n  " + messages[i].topic + " " + messages[i].payload.substr(0, 400);
        }
        return text;
    }
};

Peer::Peer(std::uint16_t port, PeerOptions options) : parts_{std::make_unique<Parts>()} {
    static std::once_flag initialised;
    std::call_once(initialised, mosquitto_lib_init);
    std::signal(SIGPIPE, SIG_IGN);
    parts_->options = std::move(options);
    const std::string& id = parts_->options.client_id;
    parts_->client.reset(mosquitto_new(text_or_null(id), id.empty(), parts_.get()));
    parts_->configure();
    constexpr int keep_alive_seconds = 60;
    mosquitto_connect(parts_->client.get(), "127.0.0.1", port, keep_alive_seconds);
    parts_->network = std::thread{[parts = parts_.get()] { parts->run_network(); }};
    flush();
}

Peer::~Peer() = default;

void Peer::publish(const std::string& topic, const std::string& payload, bool retained) {
    Parts::update(parts_.get(), [](Parts& parts) { ++parts.unacknowledged; });
    mosquitto_publish(parts_->client.get(), nullptr, parts_->full(topic).c_str(), static_cast<int>(payload.size()),
                      payload.data(), 1, retained);
}

void Peer::flush() {
    Parts& parts = *parts_;
    std::unique_lock lock{parts.mutex};
    if (!parts.changed.wait_for(lock, patience, [&parts] {
            return parts.connected && parts.subscriptions_awaited == 0 && parts.unacknowledged == 0;
        })) {
        throw std::runtime_error{"the broker does not answer the test's client"};
    }
}

Received Peer::next(const std::string& filter, const Match& match) {
    Parts& parts = *parts_;
    std::unique_lock lock{parts.mutex};
    std::size_t& cursor = parts.cursors[filter];
    const auto found = [&] {
        while (cursor < parts.messages.size()) {
            const Received& message = parts.messages[cursor++];
            if (filter_matches(filter, message.topic) && (!match || match(message.json()))) {
                return true;
            }
        }
        return false;
    };
    if (!parts.changed.wait_for(lock, patience, found)) {
        throw std::runtime_error{"the awaited message on " + filter +
                                 " never came; the last:" + parts.latest_messages()};
    }
    return parts.messages[cursor - 1];
}

nlohmann::json Peer::await(const std::string& filter, const std::string& fields) {
    const nlohmann::json wanted = nlohmann::json::parse(fields);
    const auto has_fields = [&wanted](const nlohmann::json& message) {
        for (const auto& field : wanted.items()) {
            if (!message.contains(field.key()) || message[field.key()] != field.value()) {
                return false;
            }
        }
        return true;
    };
    return next(filter, has_fields).json();
}

nlohmann::json Peer::request(const std::string& topic, const std::string& payload) {
    Parts::update(parts_.get(), [](Parts& parts) { parts.cursors["receipts"] = parts.messages.size(); });
    publish(topic, payload);
    return await("receipts");
}

std::vector<Received> Peer::received(const std::string& filter) const {
    const std::lock_guard lock{parts_->mutex};
    std::vector<Received> found;
    std::copy_if(parts_->messages.begin(), parts_->messages.end(), std::back_inserter(found),
                 [&filter](const Received& message) { return filter_matches(filter, message.topic); });
    return found;
}

std::vector<Received> Peer::drain(std::chrono::milliseconds timeout) {
    std::unique_lock lock{parts_->mutex};
    parts_->changed.wait_for(lock, timeout, [this] { return !parts_->messages.empty(); });
    parts_->cursors.clear();
    return std::exchange(parts_->messages, {});
}

}  // namespace cutplan::test

#include "adapters/mqtt/connection.hpp"

#include <mqtt/async_client.h>

#include <atomic>
#include <csignal>
#include <cstdlib>
#include <mutex>
#include <random>

#include "adapters/mqtt/broker_socket.hpp"

namespace cutplan {
namespace {

constexpr int at_least_once = 1;
constexpr int first_failure_reason = 0x80;
constexpr std::chrono::seconds session_expiry = std::chrono::days{30};

std::string passing_client_id() {
    std::random_device entropy;
    return "cutplan" + std::to_string(entropy()) + std::to_string(entropy() % 100'000);
}

void prepare_process_for_paho() {
    // Paho would send MQTT to a web proxy, and writes to sockets that the broker may have closed.
    unsetenv("http_proxy");
    unsetenv("https_proxy");
    std::signal(SIGPIPE, SIG_IGN);
    // With its last client Paho frees its global state, but does not join its threads, which may still be using it.
    // This client never connects and is never destroyed, so there is no last one.
    [[gnu::used]] static const auto* const keeper = new mqtt::async_client{"tcp://127.0.0.1", "keeper"};
}

Connack read_connack(const mqtt::connect_response& response) {
    using Property = mqtt::property;
    const mqtt::properties& announced = response.get_properties();
    Connack connack{.session_present = response.is_session_present()};
    if (announced.contains(Property::RECEIVE_MAXIMUM)) {
        connack.receive_maximum =
            std::max<std::size_t>(1, mqtt::get<std::uint16_t>(announced, Property::RECEIVE_MAXIMUM));
    }
    if (announced.contains(Property::MAXIMUM_PACKET_SIZE)) {
        connack.largest_packet = mqtt::get<std::uint32_t>(announced, Property::MAXIMUM_PACKET_SIZE);
    }
    if (announced.contains(Property::SERVER_KEEP_ALIVE)) {
        connack.keep_alive = std::chrono::seconds{mqtt::get<std::uint16_t>(announced, Property::SERVER_KEEP_ALIVE)};
    }
    if (announced.contains(Property::SESSION_EXPIRY_INTERVAL)) {
        connack.session_expiry =
            std::chrono::seconds{mqtt::get<std::uint32_t>(announced, Property::SESSION_EXPIRY_INTERVAL)};
    }
    const auto allows = [&announced](Property::code feature) {
        return !announced.contains(feature) || mqtt::get<std::uint8_t>(announced, feature) > 0;
    };
    connack.takes_qos_1 = allows(Property::MAXIMUM_QOS);
    connack.retains = allows(Property::RETAIN_AVAILABLE);
    return connack;
}

}  // namespace

struct Subscription {
    std::string filter{};
    int qos = 0;
    bool required = false;
};

namespace {

std::vector<Subscription> subscriptions_of(const MqttSession& session) {
    std::vector<Subscription> all;
    for (const std::string& filter : session.watched_filters) {
        all.push_back({filter, 0, false});
    }
    for (const std::string& filter : session.filters) {
        all.push_back({filter, at_least_once, true});
    }
    for (const std::string& filter : session.optional_filters) {
        all.push_back({filter, at_least_once, false});
    }
    return all;
}

mqtt::ssl_options tls_options(const BrokerSettings& settings) {
    mqtt::ssl_options tls;
    tls.set_trust_store(settings.ca_file.string());
    tls.set_key_store(settings.cert_file.string());
    tls.set_private_key(settings.key_file.string());
    tls.set_enable_server_cert_auth(true);
    // The host name check, which Paho leaves off.
    tls.set_verify(true);
    return tls;
}

}  // namespace

class Connection::Paho final : public mqtt::iaction_listener {
public:
    Paho(const BrokerSettings& settings, const MqttSession& session, Handlers handlers)
        : settings_{settings},
          session_{session},
          handlers_{std::move(handlers)},
          address_{parse_broker_url(settings.url)},
          version_{settings.protocol == MqttProtocol::v5 ? MQTTVERSION_5 : MQTTVERSION_3_1_1},
          subscriptions_{subscriptions_of(session)},
          client_{(address_.tls ? "ssl://" : "tcp://") + address_.host_and_port(),
                  session.client_id.empty() ? passing_client_id() : session.client_id, mqtt::create_options{version_}} {
        client_.set_message_callback([this](const mqtt::const_message_ptr& message) {
            if (session_.on_message) {
                session_.on_message({message->get_topic(), message->get_payload_str(), message->is_retained()});
            }
        });
        client_.set_connection_lost_handler([this](const std::string&) { end("the connection was lost"); });
        client_.set_disconnected_handler([this](const mqtt::properties&, mqtt::ReasonCode reason) {
            end("the broker closed the connection: " + reason_text(reason));
        });
    }

    void connect() {
        // A copy of the options points to the properties of the original, so that must outlive the call.
        mqtt::connect_options options;
        options.set_mqtt_version(version_);
        options.set_keep_alive_interval(settings_.keep_alive);
        const bool passing = session_.client_id.empty();
        options.set_clean_session(version_ != MQTTVERSION_5 && passing);
        options.set_clean_start(version_ == MQTTVERSION_5 && passing);
        if (version_ == MQTTVERSION_5 && !passing) {
            options.set_properties(
                {{mqtt::property::SESSION_EXPIRY_INTERVAL, static_cast<std::int32_t>(session_expiry.count())}});
        }
        if (const auto& will = session_.will) {
            options.set_will(mqtt::will_options{will->topic, will->payload, at_least_once, will->retained});
        }
        if (!settings_.username.empty()) {
            options.set_user_name(settings_.username);
            if (const auto password = read_password(settings_)) {
                options.set_password(*password);
            }
        }
        if (address_.tls) {
            options.set_ssl(tls_options(settings_));
        }
        client_.connect(options, nullptr, *this);
    }

    void subscribe() {
        if (subscriptions_.empty()) {
            handlers_.on_agreed();
            return;
        }
        // One request for each filter: only then does Paho report a refusal as a failure.
        subscriptions_awaited_ = subscriptions_.size();
        for (Subscription& subscription : subscriptions_) {
            client_.subscribe(subscription.filter, subscription.qos, &subscription, *this);
        }
    }

    void ask_for_retained(const std::string& filter) { client_.subscribe(filter, 0); }

    void publish(const MqttMessage& message, void* ticket) {
        client_.publish(mqtt::make_message(message.topic, message.payload, at_least_once, message.retained), ticket,
                        *this);
    }

    [[nodiscard]] const Connack& connack() const { return connack_; }
    [[nodiscard]] const Agreement& agreement() const { return agreement_; }

    void close() {
        closed_ = true;
        try {
            client_.disconnect()->wait_for(std::chrono::seconds{1});
        } catch (const mqtt::exception&) {
            // It was over already.
        }
    }

private:
    void on_success(const mqtt::token& token) override {
        if (token.get_type() == mqtt::token::CONNECT) {
            connected(token.get_connect_response());
        } else if (token.get_type() == mqtt::token::PUBLISH) {
            answered(token);
        } else {
            granted(token);
        }
    }

    void on_failure(const mqtt::token& token) override {
        if (token.get_type() == mqtt::token::CONNECT) {
            end(connect_failure_text(token.get_return_code(), settings_.protocol));
        } else if (token.get_type() == mqtt::token::PUBLISH && is_refusal(token)) {
            answered(token);
        } else if (token.get_type() == mqtt::token::SUBSCRIBE && token.get_return_code() >= 0) {
            denied(token);
        } else {
            end("the connection was lost");
        }
    }

    void connected(const mqtt::connect_response& response) {
        socket_ = BrokerSocket{address_.port};
        connack_ = read_connack(response);
        agreement_ = {settings_.url, connack_.session_present};
        if (!session_.client_id.empty() && connack_.session_expiry.value_or(session_expiry) < session_expiry) {
            agreement_.shortfalls.push_back("the broker keeps the session for only " +
                                            std::to_string(connack_.session_expiry->count()) + " s");
        }
        if (const std::optional<std::string> obstacle = connack_.obstacle()) {
            end(*obstacle);
        } else {
            handlers_.on_agreed();
        }
    }

    void granted(const mqtt::token& token) {
        const auto& asked = *static_cast<const Subscription*>(token.get_user_context());
        if (token.get_subscribe_response().get_reason_codes().front() < asked.qos) {
            agreement_.shortfalls.push_back("the broker grants only QoS 0 for " + asked.filter);
        }
        count_subscription();
    }

    void denied(const mqtt::token& token) {
        const auto& asked = *static_cast<const Subscription*>(token.get_user_context());
        if (asked.required) {
            end("the broker refused the subscription to " + asked.filter +
                (is_refusal(token) ? ": " + reason_text(token.get_reason_code()) : ""));
        } else {
            agreement_.refused_filters.push_back(asked.filter);
            count_subscription();
        }
    }

    void count_subscription() {
        if (--subscriptions_awaited_ == 0) {
            socket_.acknowledge_now();
            handlers_.on_agreed();
        }
    }

    [[nodiscard]] bool is_refusal(const mqtt::token& token) const {
        const int reason = token.get_reason_code();
        return version_ == MQTTVERSION_5 && reason >= first_failure_reason && reason != mqtt::MQTTPP_V3_CODE;
    }

    void answered(const mqtt::token& token) {
        socket_.acknowledge_now();
        handlers_.on_answer(token.get_user_context(), is_refusal(token) ? Delivery{Delivery::Outcome::refused,
                                                                                   reason_text(token.get_reason_code())}
                                                                        : Delivery{});
    }

    void end(const std::string& cause) {
        if (!closed_) {
            handlers_.on_ended(cause);
        }
    }

    const BrokerSettings& settings_;
    const MqttSession& session_;
    Handlers handlers_;
    BrokerAddress address_;
    int version_;
    BrokerSocket socket_;
    std::vector<Subscription> subscriptions_;
    /// Written before `on_agreed`, and read after it.
    Connack connack_;
    Agreement agreement_;
    std::atomic<std::size_t> subscriptions_awaited_ = 0;
    std::atomic<bool> closed_ = false;
    // Last, as destroying it calls the listener.
    mqtt::async_client client_;
};

Connection::Connection(const BrokerSettings& settings, const MqttSession& session, Handlers handlers)
    : paho_{std::make_unique<Paho>(settings, session, std::move(handlers))} {}

void Connection::prepare_process() {
    static std::once_flag prepared;
    std::call_once(prepared, prepare_process_for_paho);
}

Connection::~Connection() = default;

void Connection::connect() {
    paho_->connect();
}

void Connection::subscribe() {
    paho_->subscribe();
}

void Connection::publish(const MqttMessage& message, void* ticket) {
    paho_->publish(message, ticket);
}

void Connection::ask_for_retained(const std::string& filter) {
    paho_->ask_for_retained(filter);
}

const Connack& Connection::connack() const {
    return paho_->connack();
}

const Agreement& Connection::agreement() const {
    return paho_->agreement();
}

std::optional<std::string> Connection::exceeds_limit(const MqttMessage& message) const {
    constexpr std::size_t header_bytes = 10;
    const std::size_t bytes = header_bytes + message.topic.size() + message.payload.size();
    if (bytes <= connack().largest_packet) {
        return std::nullopt;
    }
    return "it has " + std::to_string(bytes) + " bytes and the broker takes " +
           std::to_string(connack().largest_packet);
}

void Connection::close() {
    paho_->close();
    paho_.reset();
}

}  // namespace cutplan

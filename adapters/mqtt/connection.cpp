#include "adapters/mqtt/connection.hpp"

#include <mqtt/async_client.h>

#include <atomic>
#include <limits>
#include <random>

#include "adapters/mqtt/broker_socket.hpp"

namespace cutplan {
namespace {

constexpr int at_least_once = 1;
constexpr int first_failure_reason = 0x80;
constexpr std::int32_t session_expiry_seconds = 30 * 24 * 3600;

std::string passing_client_id() {
    std::random_device entropy;
    return "cutplan" + std::to_string(entropy()) + std::to_string(entropy() % 100'000);
}

std::string reason_text(int reason) {
    const std::string text = mqtt::exception::reason_code_str(reason);
    return text.empty() ? "reason " + std::to_string(reason) : text;
}

/// Paho gives the broker's CONNACK code as the return code, and its own failures as negative ones.
std::string connect_failure_text(int code) {
    switch (code) {
        case 1:
        case MQTTREASONCODE_UNSUPPORTED_PROTOCOL_VERSION:
            return "the broker does not speak this version of MQTT; set broker.protocol";
        case 4:
        case 5:
        case MQTTREASONCODE_BAD_USER_NAME_OR_PASSWORD:
        case MQTTREASONCODE_NOT_AUTHORIZED:
            return "the broker refused the login; check the username, password and certificate";
        default:
            return code > 0 ? "the broker refused the connection: " + reason_text(code)
                            : "the broker cannot be reached, or closed the connection";
    }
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
            options.set_properties({{mqtt::property::SESSION_EXPIRY_INTERVAL, session_expiry_seconds}});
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
        // With QoS 0 they do not wait behind the messages that the broker has queued for us.
        for (const std::string& filter : session_.retained_filters) {
            client_.subscribe(filter, 0);
            client_.unsubscribe(filter);
        }
        if (session_.filters.empty()) {
            handlers_.on_agreed();
            return;
        }
        // One request for each filter: only then does Paho report a refusal as a failure.
        subscriptions_awaited_ = session_.filters.size();
        for (const std::string& filter : session_.filters) {
            client_.subscribe(filter, at_least_once, const_cast<std::string*>(&filter), *this);
        }
    }

    void publish(const MqttMessage& message, void* ticket) {
        client_.publish(mqtt::make_message(message.topic, message.payload, at_least_once, message.retained), ticket,
                        *this);
    }

    [[nodiscard]] std::size_t largest_packet() const { return largest_packet_; }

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
            connected(token.get_connect_response().get_properties());
        } else if (token.get_type() == mqtt::token::PUBLISH) {
            answered(token);
        } else if (--subscriptions_awaited_ == 0) {
            socket_.acknowledge_now();
            handlers_.on_agreed();
        }
    }

    void on_failure(const mqtt::token& token) override {
        if (token.get_type() == mqtt::token::CONNECT) {
            end(connect_failure_text(token.get_return_code()));
        } else if (token.get_type() == mqtt::token::PUBLISH && is_refusal(token)) {
            answered(token);
        } else if (token.get_type() == mqtt::token::SUBSCRIBE && token.get_return_code() >= 0) {
            end("the broker refused the subscription to " + *static_cast<std::string*>(token.get_user_context()));
        } else {
            end("the connection was lost");
        }
    }

    void connected(const mqtt::properties& announced) {
        socket_ = BrokerSocket{address_.port};
        if (announced.contains(mqtt::property::MAXIMUM_PACKET_SIZE)) {
            largest_packet_ = mqtt::get<std::uint32_t>(announced, mqtt::property::MAXIMUM_PACKET_SIZE);
        }
        handlers_.on_agreed();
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
    std::atomic<std::size_t> largest_packet_ = std::numeric_limits<std::size_t>::max();
    std::atomic<std::size_t> subscriptions_awaited_ = 0;
    std::atomic<bool> closed_ = false;
    // Last, as destroying it calls the listener.
    mqtt::async_client client_;
};

Connection::Connection(const BrokerSettings& settings, const MqttSession& session, Handlers handlers)
    : paho_{std::make_unique<Paho>(settings, session, std::move(handlers))} {}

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

std::optional<std::string> Connection::exceeds_limit(const MqttMessage& message) const {
    constexpr std::size_t header_bytes = 10;
    const std::size_t bytes = header_bytes + message.topic.size() + message.payload.size();
    if (bytes <= paho_->largest_packet()) {
        return std::nullopt;
    }
    return "it has " + std::to_string(bytes) + " bytes and the broker takes " + std::to_string(paho_->largest_packet());
}

void Connection::close() {
    paho_->close();
    paho_.reset();
}

}  // namespace cutplan

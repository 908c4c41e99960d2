#include "daemon/clients/link.hpp"

#include <iostream>
#include <utility>

#include "core/model/text.hpp"

namespace cutplan {

Config load_client_config(const LinkFlags& flags) {
    Config config = load_config(flags.config);
    BrokerSettings& broker = config.broker;
    const auto override_with = [](auto& setting, const std::string& flag) {
        if (!flag.empty()) {
            setting = flag;
        }
    };
    // Another user must not log in with the daemon's secrets, and is seldom allowed to read them.
    if (!flags.username.empty() || !flags.cert_file.empty()) {
        broker.username = flags.username;
        broker.password_file = broker.cert_file = broker.key_file = std::filesystem::path{};
    }
    override_with(broker.password_file, flags.password_file);
    override_with(broker.ca_file, flags.ca_file);
    override_with(broker.cert_file, flags.cert_file);
    override_with(broker.key_file, flags.key_file);
    if (!flags.protocol.empty()) {
        broker.protocol = flags.protocol == "5" ? MqttProtocol::v5 : MqttProtocol::v3_1_1;
    }
    return config;
}

void tell_user(const std::string& text) {
    std::cerr << "cutplan: " + printable(text) + "\n";
}

Link::Link(const BrokerSettings& broker, std::vector<std::string> filters, std::string client_id, Keep keep)
    : client_{broker,
              {.client_id = std::move(client_id),
               .filters = std::move(filters),
               .on_message =
                   [this, keep = std::move(keep)](const MqttMessage& message) {
                       if (keep) {
                           keep(message);
                       }
                       post({LinkEvent::Kind::message, message});
                   },
               .on_connected = [this] { post({LinkEvent::Kind::connected}); },
               .on_disconnected =
                   [this](const std::string& cause) {
                       post({LinkEvent::Kind::disconnected, {}, cause});
                   }}} {}

void Link::publish(std::string topic, std::string payload) {
    MqttMessage message{topic, std::move(payload)};
    client_.publish(std::move(message), [this, topic = std::move(topic)](const Delivery& delivery) {
        if (delivery.outcome == Delivery::Outcome::refused) {
            post({LinkEvent::Kind::refused, {}, "the broker refused the message on " + topic + ": " + delivery.cause});
        }
    });
}

std::vector<LinkEvent> Link::events(Clock::time_point deadline) {
    std::unique_lock lock{mutex_};
    posted_.wait_until(lock, deadline, [this] { return !events_.empty(); });
    return std::exchange(events_, {});
}

void Link::post(LinkEvent event) {
    const std::lock_guard lock{mutex_};
    events_.push_back(std::move(event));
    posted_.notify_one();
}

}  // namespace cutplan

#include "daemon/serve/config_review.hpp"

#include <algorithm>

#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

std::string comma_list(const std::vector<std::string>& items) {
    std::string list;
    for (const std::string& item : items) {
        list += (list.empty() ? "" : ", ") + item;
    }
    return list;
}

bool is_loopback(const std::string& host) {
    return host == "localhost" || host == "[::1]" || host.starts_with("127.");
}

}  // namespace

std::string config_summary(const Config& config) {
    const ShopSettings& shop = config.shop;
    std::string summary;
    const auto add = [&summary](const std::string& heading, const std::string& text) {
        constexpr std::size_t heading_width = 10;
        summary += heading + std::string(heading_width - heading.size(), ' ') + printable(text) + "\n";
    };
    add("broker", config.broker.urls_text() +
                      (config.broker.protocol == MqttProtocol::v5 ? ", MQTT 5" : ", MQTT 3.1.1") + ", client id " +
                      config.client_id);
    add("prefix", config.prefix);
    if (!config.order_topics.empty()) {
        add("orders", "also on " + comma_list(config.order_topics));
    }
    add("database", config.database.string());
    add("http", config.http ? config.http->listen + (config.http->cert_file.empty() ? "" : ", TLS") : "off");
    for (const MachineSettings& machine : shop.machines) {
        add("machine", machine.id + " cuts " + comma_list(machine.materials) + ", kerf " +
                           readable_text(machine.limits.kerf, shop.unit) + (machine.feedback ? "" : ", no feedback"));
    }
    for (const StandardStock& stock : shop.stock) {
        add("stock", stock.material + ", " + readable_text(stock.length, shop.unit));
    }
    return summary;
}

std::vector<std::string> config_warnings(const Config& config) {
    const std::vector<MachineSettings>& machines = config.shop.machines;
    std::vector<std::string> warnings;
    if (machines.empty()) {
        warnings.emplace_back("there is no [[machines]] table, so every order will be blocked");
    }
    for (const StandardStock& stock : config.shop.stock) {
        const auto takes_it = [&stock](const MachineSettings& machine) {
            return machine.cuts(stock.material) && machine.limits.usable(stock.length) > Length{};
        };
        if (!machines.empty() && std::none_of(machines.begin(), machines.end(), takes_it)) {
            warnings.push_back("no machine can cut the stock " + in_quotes(stock.material) + " of " +
                               readable_text(stock.length, config.shop.unit));
        }
    }
    const BrokerAddress broker = parse_broker_url(config.broker.url);
    if (!config.broker.username.empty() && !broker.tls && !is_loopback(broker.host)) {
        warnings.emplace_back("the broker's password crosses the network unencrypted; use an ssl:// URL");
    }
    return warnings;
}

std::vector<std::string> keys_needing_restart(const Config& running, const Config& read) {
    const BrokerSettings& was = running.broker;
    const BrokerSettings& is = read.broker;
    const auto listen = [](const Config& config) { return config.http ? config.http->listen : ""; };
    std::vector<std::string> keys;
    for (const auto& [key, same] : {std::pair{"broker.url", was.all_urls() == is.all_urls()},
                                    {"broker.username", was.username == is.username},
                                    {"broker.password_file", was.password_file == is.password_file},
                                    {"broker.ca_file", was.ca_file == is.ca_file},
                                    {"broker.cert_file", was.cert_file == is.cert_file},
                                    {"broker.key_file", was.key_file == is.key_file},
                                    {"broker.protocol", was.protocol == is.protocol},
                                    {"broker.keep_alive", was.keep_alive == is.keep_alive},
                                    {"broker.client_id", running.client_id == read.client_id},
                                    {"broker.prefix", running.prefix == read.prefix},
                                    {"broker.order_topics", running.order_topics == read.order_topics},
                                    {"database.path", running.database == read.database},
                                    {"http.listen", listen(running) == listen(read)}}) {
        if (!same) {
            keys.emplace_back(key);
        }
    }
    return keys;
}

}  // namespace cutplan

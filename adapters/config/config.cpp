#include "adapters/config/config.hpp"

#include <cerrno>
#include <fstream>

#include "adapters/config/http_table.hpp"
#include "adapters/config/list_tables.hpp"
#include "adapters/config/shop_tables.hpp"
#include "adapters/json/encoding.hpp"
#include "adapters/mqtt/topic_filter.hpp"
#include "core/model/length_text.hpp"
#include "core/model/limits.hpp"

namespace cutplan {
namespace {

[[noreturn]] void refuse_setting(const std::string& message) {
    throw InputError{"bad_value", "", message};
}

std::string as_written(const std::string& text) {
    return text;
}

std::string parse_url(const std::string& text) {
    parse_broker_url(text);
    return text;
}

std::string parse_prefix(std::string text) {
    while (text.ends_with('/')) {
        text.pop_back();
    }
    if (text.empty() || text.size() > limits::max_text_bytes || text.starts_with('$') ||
        text.find_first_of("+#") != std::string::npos || printable(text) != text) {
        refuse_setting("must be a topic such as cutplan/v1, with no +, #, leading $ or control character");
    }
    return text;
}

MqttProtocol parse_protocol(const std::string& text) {
    if (text != "5" && text != "5.0" && text != "3.1.1") {
        refuse_setting(R"(must be "5" or "3.1.1")");
    }
    return text == "3.1.1" ? MqttProtocol::v3_1_1 : MqttProtocol::v5;
}

Method parse_known_method(const std::string& text) {
    const std::optional<Method> method = parse_method(text);
    if (!method) {
        refuse_setting(in_quotes(text) + " is not one of search, prpgd, prpgd1, prpgd2");
    }
    return *method;
}

auto whole_from(std::int64_t least, std::int64_t most) {
    return [least, most](const std::string& text) { return parse_whole(text, least, most); };
}

/// Reads a number of `unit`s, from 0 to `most` of them.
auto duration_in(std::chrono::milliseconds unit, const std::string& unit_word, std::int64_t most) {
    return [unit, unit_word, most](const std::string& text) {
        try {
            if (const Cost amount = parse_cost(text); amount <= Cost::whole(most)) {
                return std::chrono::milliseconds{
                    static_cast<std::int64_t>(amount.billionths() * unit.count() / Cost::billionths_in_one)};
            }
        } catch (const InputError&) {
            // Its message speaks of costs.
        }
        refuse_setting("must be a number of " + unit_word + " from 0 to " + std::to_string(most));
    };
}

std::optional<std::filesystem::path> read_path(TableReader& table, const std::string& key, const Config& config) {
    return table.value(key, [&config](const std::string& text) {
        if (text.empty()) {
            refuse_setting("must name a file");
        }
        return config.file.parent_path() / text;
    });
}

void read_login(TableReader& table, Config& config) {
    BrokerSettings& broker = config.broker;
    broker.username = table.value("username", as_written).value_or("");
    broker.password_file = read_path(table, "password_file", config).value_or("");
    broker.ca_file = read_path(table, "ca_file", config).value_or("");
    broker.cert_file = read_path(table, "cert_file", config).value_or("");
    broker.key_file = read_path(table, "key_file", config).value_or("");
}

void read_urls(TableReader& table, BrokerSettings& broker) {
    const std::optional<std::vector<std::string>> urls = table.texts("url");
    if (!urls) {
        return;
    }
    try {
        if (urls->empty()) {
            refuse_setting("must name at least one broker");
        }
        std::for_each(urls->begin(), urls->end(), parse_url);
        broker.url = urls->front();
        broker.other_urls.assign(urls->begin() + 1, urls->end());
    } catch (const InputError& error) {
        table.fail("url", error.faults().front().message);
    }
}

void override_urls(BrokerSettings& broker, const std::string& flag) {
    if (!flag.empty()) {
        broker.url = flag;
        broker.other_urls.clear();
    }
}

void read_broker(TableReader& table, Config& config) {
    BrokerSettings& broker = config.broker;
    read_urls(table, broker);
    config.prefix = table.value("prefix", parse_prefix).value_or(config.prefix);
    config.order_topics = table.texts("order_topics").value_or(config.order_topics);
    for (const std::string& filter : config.order_topics) {
        if (!is_topic_filter(filter) || filter.starts_with('$')) {
            table.fail("order_topics", in_quotes(filter) + " is not a topic filter such as erp/+/orders");
        }
    }
    config.client_id = table.value("client_id", as_written).value_or("");
    read_login(table, config);
    broker.protocol = table.value("protocol", parse_protocol).value_or(broker.protocol);
    broker.keep_alive =
        std::chrono::seconds{table.value("keep_alive", whole_from(1, 3600)).value_or(broker.keep_alive.count())};
    config.shop.status_retention =
        table.value("status_retention_days", duration_in(std::chrono::days{1}, "days", 36500))
            .value_or(config.shop.status_retention);
}

void read_planning(TableReader& table, Config& config) {
    PlanningSettings& planning = config.planning;
    const auto seconds = duration_in(std::chrono::seconds{1}, "seconds", 3600);
    planning.batch_window = table.value("batch_window", seconds).value_or(planning.batch_window);
    planning.time_limit = table.value("time_limit", seconds);
    if (planning.time_limit == std::chrono::milliseconds{0}) {
        table.fail("time_limit", "must be at least 0.001; leave it out for a fixed amount of work");
    }
    planning.threads = static_cast<unsigned>(table.value("threads", whole_from(1, 256)).value_or(planning.threads));
    planning.method = table.value("method", parse_known_method).value_or(planning.method);
    config.shop.surplus = table.value("surplus", parse_surplus).value_or(config.shop.surplus);
    // Release 1 had it, so it is still taken; the schedule now decides what a plan holds.
    table.value("draft_lines", whole_from(1, limits::max_lines));
}

/// Notes a fault of the login files at its line.
void check_login(TableReader& table, BrokerSettings broker, const ConfigFlags& flags) {
    override_urls(broker, flags.broker);
    try {
        check_broker_settings(broker);
    } catch (const InputError& error) {
        const Fault& fault = error.faults().front();
        table.fail(fault.path.substr(fault.path.find('.') + 1), fault.message, fault.code);
    }
}

/// Editors on Windows also save in UTF-16 and Windows-1252.
std::string as_utf8(const std::string& bytes) {
    if (const std::optional<std::string> encoding = wide_encoding_of(bytes)) {
        return to_utf8(bytes, *encoding);
    }
    return find_invalid_utf8(bytes) == std::string::npos ? bytes : to_utf8(bytes, "WINDOWS-1252");
}

toml::table parse_config_file(const std::filesystem::path& file, FileFaults& faults) {
    constexpr std::size_t most_bytes = limits::max_message_bytes;
    std::ifstream stream{file, std::ios::binary};
    std::string text;
    for (char byte = 0; text.size() <= most_bytes && stream.get(byte);) {
        text += byte;
    }
    if (!stream.is_open() || stream.bad()) {
        throw InputError{"unreadable", file.string(), "cannot be read: " + std::generic_category().message(errno)};
    }
    if (text.size() > most_bytes) {
        throw InputError{"too_large", file.string(), "has more than " + std::to_string(most_bytes) + " bytes"};
    }
    try {
        return toml::parse(as_utf8(text));
    } catch (const toml::parse_error& error) {
        faults.add(error.source().begin.line, "bad_syntax", "", printable(error.description()));
    } catch (const InputError& error) {
        faults.add(1, "bad_encoding", "", error.what());
    }
    return {};
}

void read_config_file(Config& config, const ConfigFlags& flags, bool open_login_files) {
    FileFaults faults{config.file.string()};
    config.database = config.file.parent_path() / config.database;
    TableReader::read(parse_config_file(config.file, faults), "", faults, [&](TableReader& root) {
        root.table("broker", [&](TableReader& table) {
            read_broker(table, config);
            if (open_login_files) {
                check_login(table, config.broker, flags);
            }
        });
        root.table("database", [&](TableReader& table) {
            config.database = read_path(table, "path", config).value_or(config.database);
        });
        root.table("planning", [&](TableReader& table) { read_planning(table, config); });
        root.table("http", [&](TableReader& table) {
            config.http = read_http_table(table, config.file.parent_path(), open_login_files);
        });
        read_shop_tables(root, config.shop);
        config.lists = read_list_tables(root, config);
    });
    faults.throw_if_any();
}

template <typename Parse>
std::string parse_flag(const std::string& flag, const std::string& text, const Parse& parse) {
    try {
        return text.empty() ? text : parse(text);
    } catch (const InputError& error) {
        throw InputError{"bad_value", flag, error.faults().front().message};
    }
}

Config load(const ConfigFlags& flags, bool open_login_files) {
    const std::string url = parse_flag("--broker", flags.broker, parse_url);
    const std::string prefix = parse_flag("--prefix", flags.prefix, parse_prefix);

    Config config;
    std::error_code absent;
    if (!flags.config.empty() || std::filesystem::exists(system_config_file, absent)) {
        config.file = flags.config.empty() ? system_config_file : flags.config;
        read_config_file(config, flags, open_login_files);
    }
    override_urls(config.broker, url);
    config.prefix = prefix.empty() ? config.prefix : prefix;
    config.database = flags.database.empty() ? config.database : std::filesystem::path{flags.database};
    if (config.client_id.empty()) {
        // Daemons under different prefixes must not share a session.
        config.client_id = "cutplan-" + config.prefix;
        std::replace(config.client_id.begin(), config.client_id.end(), '/', ':');
    }
    return config;
}

}  // namespace

Config load_config(const ConfigFlags& flags) {
    return load(flags, false);
}

Config load_daemon_config(const ConfigFlags& flags) {
    return load(flags, true);
}

}  // namespace cutplan

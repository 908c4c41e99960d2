#include "adapters/mqtt/broker_settings.hpp"

#include <cerrno>
#include <charconv>
#include <cstdlib>
#include <fstream>
#include <system_error>

#include "core/model/input_error.hpp"

namespace cutplan {
namespace {

[[noreturn]] void refuse_url(const std::string& cause) {
    throw InputError{"bad_value", "", cause + "; write it as tcp://HOST:1883 or, for TLS, ssl://HOST:8883"};
}

bool scheme_uses_tls(std::string_view scheme) {
    if (scheme == "tcp" || scheme == "mqtt") {
        return false;
    }
    if (scheme != "ssl" && scheme != "tls" && scheme != "mqtts") {
        refuse_url("the broker's URL has an unknown scheme");
    }
    return true;
}

std::uint16_t parse_port(std::string_view text) {
    std::uint16_t port = 0;
    const auto result = std::from_chars(text.data(), text.data() + text.size(), port);
    if (result.ec != std::errc{} || result.ptr != text.data() + text.size() || port == 0) {
        refuse_url("the broker's port must be a number from 1 to 65535");
    }
    return port;
}

std::ifstream open_setting(const std::string& key, const std::filesystem::path& file) {
    std::ifstream stream{file};
    stream.peek();
    if (!stream.is_open() || stream.bad()) {
        throw InputError{"unreadable", key,
                         "cannot read " + file.string() + ": " + std::generic_category().message(errno)};
    }
    return stream;
}

std::filesystem::path password_credential() {
    const char* folder = std::getenv("CREDENTIALS_DIRECTORY");
    if (folder == nullptr) {
        return {};
    }
    const std::filesystem::path file = std::filesystem::path{folder} / "cutplan.password";
    std::error_code absent;
    return std::filesystem::exists(file, absent) ? file : std::filesystem::path{};
}

}  // namespace

std::vector<std::string> BrokerSettings::all_urls() const {
    std::vector<std::string> all{url};
    all.insert(all.end(), other_urls.begin(), other_urls.end());
    return all;
}

std::string BrokerSettings::urls_text() const {
    std::string text = url;
    for (const std::string& other : other_urls) {
        text += ", " + other;
    }
    return text;
}

BrokerAddress parse_broker_url(std::string_view url) {
    if (url.find('@') != std::string_view::npos) {
        throw InputError{"bad_value", "", "the broker's URL must not hold a login; use username and password_file"};
    }
    BrokerAddress address;
    if (const auto end = url.find("://"); end != std::string_view::npos) {
        address.tls = scheme_uses_tls(url.substr(0, end));
        url.remove_prefix(end + 3);
    }
    if (url.ends_with('/')) {
        url.remove_suffix(1);
    }
    const auto colon = url.find(':', url.starts_with('[') ? url.find(']') : 0);
    address.host = url.substr(0, colon);
    if (address.host.empty() || address.host.find_first_of("/ \t\r\n?#") != std::string::npos) {
        refuse_url("the broker's URL has no valid host");
    }
    const std::uint16_t usual_port = address.tls ? 8883 : 1883;
    address.port = colon == std::string_view::npos ? usual_port : parse_port(url.substr(colon + 1));
    return address;
}

std::optional<std::string> read_password(const BrokerSettings& settings) {
    const std::filesystem::path file = settings.password_file.empty() ? password_credential() : settings.password_file;
    if (file.empty()) {
        return std::nullopt;
    }
    std::ifstream stream = open_setting("broker.password_file", file);
    std::string password;
    std::getline(stream, password);
    if (password.ends_with('\r')) {
        password.pop_back();
    }
    return password.empty() ? std::nullopt : std::optional{password};
}

void check_broker_settings(const BrokerSettings& settings) {
    const bool tls = parse_broker_url(settings.url).tls;
    for (const std::string& other : settings.other_urls) {
        if (parse_broker_url(other).tls != tls) {
            throw InputError{"bad_value", "broker.url", "must use TLS for all of its brokers, or for none"};
        }
    }
    const auto check_tls_file = [tls](const std::string& key, const std::filesystem::path& file) {
        if (file.empty()) {
            return;
        }
        if (!tls) {
            throw InputError{"bad_value", key, "needs a broker URL with TLS, such as ssl://HOST:8883"};
        }
        open_setting(key, file);
    };
    check_tls_file("broker.ca_file", settings.ca_file);
    check_tls_file("broker.cert_file", settings.cert_file);
    check_tls_file("broker.key_file", settings.key_file);
    if (!settings.key_file.empty() && settings.cert_file.empty()) {
        throw InputError{"bad_value", "broker.key_file", "needs a cert_file"};
    }
    if (!settings.password_file.empty() && settings.username.empty()) {
        throw InputError{"bad_value", "broker.password_file", "needs a username"};
    }
    read_password(settings);
}

}  // namespace cutplan

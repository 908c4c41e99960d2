#include "adapters/config/http_table.hpp"

#include <cerrno>
#include <fstream>
#include <system_error>

#include "adapters/config/table_reader.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

std::string parse_http_address(const std::string& text) {
    const auto colon = text.rfind(':');
    if (colon == 0 || colon == std::string::npos || text.find('/') != std::string::npos) {
        throw InputError{"bad_value", "", R"(must be an address and a port, such as "127.0.0.1:8080")"};
    }
    parse_whole(text.substr(colon + 1), 0, 65535);
    return text;
}

std::vector<std::string> read_host_names(TableReader& table) {
    const std::optional<std::vector<std::string>> written = table.texts("hosts");
    if (written && written->empty()) {
        table.fail("hosts", "names no host; leave it out to answer to any name");
    }
    std::vector<std::string> hosts;
    for (const std::string& text : written.value_or(std::vector<std::string>{})) {
        const std::string host = ascii_lower(text);
        if (host.empty() || host.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_.:[]") != std::string::npos) {
            table.fail("hosts", in_quotes(text) + " is not a name such as saws.example.com, 10.0.0.5 or [::1]");
        }
        const bool bare_ipv6 = !host.starts_with('[') && host.find(':') != host.rfind(':');
        hosts.push_back(bare_ipv6 ? '[' + host + ']' : host);
    }
    return hosts;
}

}  // namespace

HttpSettings read_http_table(TableReader& table, const std::filesystem::path& folder, bool open_files) {
    const auto parse_file = [&](const std::string& text) {
        if (text.empty()) {
            throw InputError{"bad_value", "", "must name a file"};
        }
        std::filesystem::path file = folder / text;
        if (open_files && !std::ifstream{file}) {
            throw InputError{"bad_value", "",
                             "cannot read " + printable(file.string()) + ": " + std::generic_category().message(errno)};
        }
        return file;
    };
    HttpSettings http;
    http.listen = table.value("listen", parse_http_address).value_or(http.listen);
    http.hosts = read_host_names(table);
    http.cert_file = table.value("cert_file", parse_file).value_or("");
    http.key_file = table.value("key_file", parse_file).value_or("");
    if (http.cert_file.empty() != http.key_file.empty()) {
        table.require(http.cert_file.empty() ? "cert_file" : "key_file");
    }
    return http;
}

}  // namespace cutplan

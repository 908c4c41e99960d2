#include "adapters/http/origins.hpp"

#include <algorithm>

#include "core/model/text.hpp"

namespace cutplan::http {

bool is_for_known_host(const Request& request, const std::vector<std::string>& hosts) {
    std::string_view name = request.host;
    const std::size_t colon = name.find_last_not_of("0123456789");
    if (colon != std::string_view::npos && name[colon] == ':') {
        name = name.substr(0, colon);
    }
    if (name.ends_with('.')) {
        name.remove_suffix(1);
    }
    return hosts.empty() || std::any_of(hosts.begin(), hosts.end(),
                                        [&](const std::string& host) { return host == name || host == request.host; });
}

bool is_from_other_origin(const Request& request) {
    // The browser's own word holds behind any proxy, but it gives it only over TLS or on the same computer.
    const std::string_view site = request.header("sec-fetch-site");
    if (!site.empty()) {
        return site != "same-origin";
    }
    if (!request.headers.contains("origin")) {
        return false;
    }
    const std::string origin = ascii_lower(request.header("origin"));
    const auto is_origin_of = [&](const std::string& host) {
        return !host.empty() && (origin == "https://" + host || (!request.over_tls && origin == "http://" + host));
    };
    // A page of another origin cannot add a header such as this, as no preflight is ever granted.
    return !is_origin_of(request.host) && !is_origin_of(ascii_lower(request.header("x-forwarded-host")));
}

}  // namespace cutplan::http

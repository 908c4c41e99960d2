#pragma once

#include "adapters/http/server/exchange.hpp"

namespace cutplan::http {

/// Whether the request names one of `hosts`. One without a port stands for every port, and none at all for any host.
bool is_for_known_host(const Request& request, const std::vector<std::string>& hosts);

/// Whether a browser sent it for a page of another origin. Other programs name no origin.
bool is_from_other_origin(const Request& request);

}  // namespace cutplan::http

#include "adapters/http/live_page.hpp"

#include "adapters/http/monitoring.hpp"

namespace cutplan {

struct LivePage::Parts {
    http::Server server;
};

LivePage::LivePage(const LivePageOptions& options, const LiveState& state)
    : parts_{new Parts{http::Server{options.listen,
                                    {[&state](std::string_view target) {
                                         return target == "/healthz" ? std::optional{http::health_reply(state)}
                                                                     : std::nullopt;
                                     },
                                     [](std::string_view) { return http::Reply{.status = 404}; }}}}} {}

LivePage::~LivePage() = default;

std::string LivePage::url() const {
    return parts_->server.url();
}

}  // namespace cutplan

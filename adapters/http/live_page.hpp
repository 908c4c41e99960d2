#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>

#include "adapters/config/list_settings.hpp"
#include "adapters/http/http_settings.hpp"
#include "adapters/http/live_state.hpp"
#include "core/shop/receipt.hpp"
#include "core/shop/settings.hpp"

namespace cutplan {

struct PageSettings {
    HttpSettings http{};
    /// Opened read-only, on the first request that needs it. The users' file lies beside it.
    std::filesystem::path database{};
    ShopSettings shop{};
    ListSettings lists{};
};

/// Hands a user's request to the shop, by its topic below the prefix, and returns at once. `answer` is called at most
/// once, on any thread, after the commit.
using SendRequest = std::function<void(std::string topic, std::string payload, std::string user,
                                       std::function<void(const Receipt&)> answer)>;

/// Throws InputError for a certificate that the page could not use.
void check_page_settings(const HttpSettings& settings);

/// Serves the pages, their routes, /healthz and /metrics on threads of its own, from construction to destruction.
class LivePage {
public:
    /// Throws InputError for a malformed address or a bad certificate, std::runtime_error if it cannot listen there.
    /// `state` must outlive the page. `send` is called on the page's threads.
    LivePage(const PageSettings& settings, const LiveState& state, SendRequest send);
    ~LivePage();

    /// Takes all but the address and the database, and reads the certificate again. Throws InputError for a bad one,
    /// and then changes nothing.
    void reload(PageSettings settings);

    /// Such as `http://127.0.0.1:8080/`, with the real port.
    [[nodiscard]] std::string url() const;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace cutplan

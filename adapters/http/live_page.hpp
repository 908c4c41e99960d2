#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "adapters/http/live_state.hpp"
#include "core/model/length.hpp"

namespace cutplan {

struct LivePageOptions {
    /// `127.0.0.1:8080`, `localhost:8080` or `[::1]:8080`. Port 0 takes a free one.
    std::string listen{};
    /// Opened read-only, on the first request that needs it.
    std::filesystem::path database{};
    /// The unit that the page shows lengths in.
    Unit unit = Unit::mm;
};

/// Serves the live page, /healthz and /metrics on threads of its own, from construction to destruction.
class LivePage {
public:
    /// Throws InputError for a malformed address, std::runtime_error if it cannot listen there.
    /// `state` must outlive the page.
    LivePage(const LivePageOptions& options, const LiveState& state);
    ~LivePage();

    /// Such as `http://127.0.0.1:8080/`, with the real port.
    [[nodiscard]] std::string url() const;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace cutplan

#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace cutplan {

/// The `[http]` table of the configuration.
struct HttpSettings {
    /// `127.0.0.1:8080`, `localhost:8080` or `[::1]:8080`. Port 0 takes a free one.
    std::string listen = "127.0.0.1:8080";
    /// The names that the page may be asked by, in lower case, each with or without a port. Empty: any.
    std::vector<std::string> hosts{};
    /// PEM files; both or neither. With them, the page speaks only TLS.
    std::filesystem::path cert_file{};
    std::filesystem::path key_file{};

    friend bool operator==(const HttpSettings&, const HttpSettings&) = default;
};

}  // namespace cutplan

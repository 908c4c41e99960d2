#pragma once

#include <nlohmann/json.hpp>

#include "tests/integration/operators/http_client.hpp"
#include "tests/support/daemon.hpp"

namespace cutplan::test {

inline constexpr const char* usual_password = "correct horse";

/// A running daemon with its page, and `saw-1` with no controller. It keeps rests from 500 mm, cuts mitres and
/// can be recalled.
/// `brass` of 3,000 mm never runs out; other stock must be delivered. There is no user at first.
struct ManualShop {
    /// `http_keys` are further lines of the `[http]` table.
    explicit ManualShop(const std::string& http_keys = {}) : site{settings(http_keys)} {}

    [[nodiscard]] std::string settings(const std::string& http_keys) const;
    [[nodiscard]] std::string url() const { return "http://127.0.0.1:" + std::to_string(port.number()) + "/"; }

    void add_user(const std::string& name, const std::string& role, const std::string& password = usual_password) const;
    [[nodiscard]] HttpAnswer try_login(const std::string& name, const std::string& password = usual_password) const;
    /// The header line that carries the login.
    [[nodiscard]] std::string log_in(const std::string& name) const;

    /// Over MQTT, with a fresh `request_id`. Throws unless it is accepted.
    void request(const std::string& topic, nlohmann::json payload);
    /// Waits until the saw has work.
    void order(const std::string& id, const std::string& material, int length, int quantity,
               const std::string& label = {});
    /// What `cutplan history` gives as JSON.
    [[nodiscard]] nlohmann::json history(Arguments arguments) const;
    /// Whether the query comes to give this.
    [[nodiscard]] bool books_show(const std::string& query, const std::string& expected) const;

    Port port;
    Site site;
    int requests = 0;
};

}  // namespace cutplan::test

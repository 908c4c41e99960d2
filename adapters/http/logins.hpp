#pragma once

#include "adapters/http/live_page.hpp"
#include "adapters/http/server/exchange.hpp"
#include "adapters/users/guess_brake.hpp"
#include "adapters/users/user_file.hpp"

namespace cutplan::http {

/// Who is asking, by the cookie that a login sets.
class Logins {
public:
    explicit Logins(const PageSettings& settings);

    /// Throws std::runtime_error if the users' file cannot be read.
    [[nodiscard]] users::Visitor visitor(const Request& request) const;

    Work log_in(const Request& request);
    [[nodiscard]] Work log_out(const Request& request) const;

private:
    Reply check_password(const Request& request, const std::string& body);
    [[nodiscard]] std::string token_of(const Request& request) const;
    [[nodiscard]] Reply with_cookie(Reply reply, const Request& request, const std::string& token) const;

    users::UserFile file_;
    std::string cookie_name_;
    /// For the lane of logins alone.
    users::GuessBrake brake_;
};

/// `{login_needed, name?, role?}`
Reply visitor_reply(const users::Visitor& visitor);

}  // namespace cutplan::http

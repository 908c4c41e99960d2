#include "adapters/http/logins.hpp"

#include <fmt/core.h>

#include "adapters/http/replies.hpp"
#include "adapters/json/reader.hpp"
#include "adapters/json/writer.hpp"
#include "core/model/text.hpp"

namespace cutplan::http {
namespace {

constexpr std::size_t most_login_bytes = 8192;

}  // namespace

Logins::Logins(const PageSettings& settings)
    : file_{settings.database},
      // Browsers do not keep the cookies of two ports apart, and two daemons may share a computer.
      cookie_name_{"cutplan_login_" + settings.http.listen.substr(settings.http.listen.rfind(':') + 1)} {}

users::Visitor Logins::visitor(const Request& request) const {
    return file_.visitor(token_of(request));
}

Work Logins::log_in(const Request& request) {
    return {Lane::logins, most_login_bytes,
            [this, request](const std::string& body) { return check_password(request, body); }};
}

Work Logins::log_out(const Request& request) const {
    return {Lane::logins, most_login_bytes, [this, request](const std::string&) {
                file_.log_out(token_of(request));
                return with_cookie(visitor_reply(file_.visitor("")), request, "");
            }};
}

Reply Logins::check_password(const Request& request, const std::string& body) {
    JsonReader json{body};
    const std::optional<std::string> name = json["name"].required().id();
    const std::optional<std::string> password = json["password"].required().text();
    json.throw_faults();

    const users::GuessBrake::Attempt attempt{request.client, name.value_or("")};
    if (const auto seconds = brake_.wait(attempt, users::GuessBrake::Clock::now()).count(); seconds > 0) {
        Reply reply = refusal(429, fmt::format("Too many wrong passwords. Try again in {} s.", seconds));
        reply.headers.emplace_back("Retry-After", std::to_string(seconds));
        return reply;
    }
    const std::optional<std::string> token = file_.log_in(attempt.name, password.value_or(""));
    if (!token) {
        brake_.failed(attempt, users::GuessBrake::Clock::now());
        return refusal(401, "The name or the password is wrong.");
    }
    brake_.succeeded(attempt);
    return with_cookie(visitor_reply(file_.visitor(*token)), request, *token);
}

std::string Logins::token_of(const Request& request) const {
    const std::string start = cookie_name_ + '=';
    for (std::string_view rest = request.header("cookie"); !rest.empty();) {
        const std::size_t end = std::min(rest.find(';'), rest.size());
        if (const std::string_view cookie = trimmed(rest.substr(0, end)); cookie.starts_with(start)) {
            return std::string{cookie.substr(start.size())};
        }
        rest.remove_prefix(std::min(end + 1, rest.size()));
    }
    return "";
}

Reply Logins::with_cookie(Reply reply, const Request& request, const std::string& token) const {
    // Behind a proxy that ends TLS, only the origin shows it.
    const bool secure = request.over_tls || request.header("origin").starts_with("https://");
    const std::chrono::seconds lifetime = token.empty() ? std::chrono::days{0} : users::login_lifetime;
    reply.headers.emplace_back(
        "Set-Cookie", fmt::format("{}={}; Path=/; Max-Age={}; HttpOnly; SameSite=Strict{}", cookie_name_, token,
                                  lifetime.count(), secure ? "; Secure" : ""));
    return reply;
}

Reply visitor_reply(const users::Visitor& visitor) {
    JsonWriter json;
    json.begin_object().field("login_needed", visitor.login_needed);
    if (visitor.user) {
        json.field("name", visitor.user->name).field("role", users::role_name(visitor.user->role));
    }
    return reply_as("json", json.end_object().take());
}

}  // namespace cutplan::http

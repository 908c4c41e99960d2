#include "adapters/http/live_page.hpp"

#include <fmt/core.h>

#include "adapters/http/floor_json.hpp"
#include "adapters/http/list_upload.hpp"
#include "adapters/http/logins.hpp"
#include "adapters/http/monitoring.hpp"
#include "adapters/http/origins.hpp"
#include "adapters/http/replies.hpp"
#include "adapters/http/sender.hpp"
#include "adapters/http/server/http_server.hpp"
#include "adapters/http/stored_routes.hpp"
#include "core/model/input_error.hpp"
#include "core/model/limits.hpp"

namespace cutplan {
namespace http {
namespace {

using Decision = std::variant<Reply, Work>;
using Settings = std::shared_ptr<const PageSettings>;

constexpr std::string_view send_path = "/api/send/";
constexpr std::string_view upload_path = "/api/read-list";

bool takes_post(std::string_view path) {
    return path == "/api/login" || path == "/api/logout" || path == upload_path || path.starts_with(send_path);
}

Reply login_refusal(const users::Visitor& visitor) {
    return refusal(401, visitor.login_needed ? "Log in first."
                                             : "Nothing can act while there is no user; see `cutplan user add`.");
}

/// Bad input is the client's fault.
Decision with_input_errors(Decision decision) {
    if (auto* work = std::get_if<Work>(&decision)) {
        work->answer = [answer = std::move(work->answer)](std::string body) {
            try {
                return answer(std::move(body));
            } catch (const InputError& error) {
                return refusal(400, error.what());
            }
        };
    }
    return decision;
}

}  // namespace

/// Who may ask for what, and where it is answered.
class Routes {
public:
    Routes(PageSettings settings, const LiveState& state, SendRequest send)
        : settings_{std::make_shared<const PageSettings>(std::move(settings))},
          state_{state},
          logins_{*settings_},
          sender_{std::move(send)},
          look_ups_{settings_->database, state},
          stations_{settings_->database, state} {}

    Decision decide(const Request& request) {
        const Settings now = settings();
        if (!is_for_known_host(request, now->http.hosts)) {
            return refusal(421, "This page does not answer to that name; see `hosts` in its configuration.");
        }
        const Target target{request.target};
        const bool acts = takes_post(target.path);
        if (request.method != (acts ? "POST" : "GET")) {
            Reply reply = refusal(405, acts ? "This address takes only POST." : "This address can only be read.");
            reply.headers.emplace_back("Allow", acts ? "POST" : "GET, HEAD");
            return reply;
        }
        return with_input_errors(acts ? act(request, target, now) : read(request, target, now));
    }

    [[nodiscard]] Settings settings() const {
        const std::lock_guard lock{mutex_};
        return settings_;
    }

    void replace(Settings settings) {
        const std::lock_guard lock{mutex_};
        settings_.swap(settings);
    }

    void stop() { sender_.stop(); }

private:
    Decision act(const Request& request, const Target& target, const Settings& now) {
        if (is_from_other_origin(request)) {
            return refusal(403, "A page of another origin may not act here.");
        }
        if (target.path == "/api/login") {
            return logins_.log_in(request);
        }
        if (target.path == "/api/logout") {
            return logins_.log_out(request);
        }
        const users::Visitor visitor = logins_.visitor(request);
        if (!visitor.user) {
            return login_refusal(visitor);
        }
        const bool uploads = target.path == upload_path;
        const std::string topic = uploads ? "" : target.path.substr(send_path.size());
        if (const users::Role needed = uploads ? users::Role::planner : role_to_send(topic);
            visitor.user->role < needed) {
            return refusal(403, fmt::format("This takes the role {}, and you are logged in as {}.", role_name(needed),
                                            role_name(visitor.user->role)));
        }
        if (uploads) {
            return Work{Lane::planning, limits::max_file_bytes,
                        [target, now](std::string bytes) { return read_list(target, std::move(bytes), *now); }};
        }
        return sender_.send(topic, visitor.user->name);
    }

    Decision read(const Request& request, const Target& target, const Settings& now) {
        if (target.path == "/healthz") {
            return health_reply(state_);
        }
        if (target.path == "/metrics") {
            return stored(target, now);
        }
        if (target.path.starts_with("/assets/")) {
            return asset_reply(target.path).value_or(not_found());
        }
        const users::Visitor visitor = logins_.visitor(request);
        const bool may_read = visitor.user || !visitor.login_needed;
        if (std::optional<Reply> page = asset_reply(target.path)) {
            // The page holds no data, and is the login form too.
            page->status = may_read ? 200 : 401;
            return *page;
        }
        if (!may_read) {
            return login_refusal(visitor);
        }
        if (target.path == "/api/me") {
            return visitor_reply(visitor);
        }
        if (target.path == "/api/readings") {
            return readings_reply(now->lists);
        }
        if (target.path == "/api/floor") {
            return reply_as("json", floor_json(state_.snapshot(), now->shop));
        }
        if (target.path == "/api/station") {
            return Work{Lane::machines, 0,
                        [this, target, now](const std::string&) { return stations_.answer(target, now->shop); }};
        }
        return stored(target, now);
    }

    Work stored(const Target& target, const Settings& now) {
        return {Lane::look_ups, 0,
                [this, target, now](const std::string&) { return look_ups_.answer(target, now->shop); }};
    }

    mutable std::mutex mutex_;
    Settings settings_;
    const LiveState& state_;
    Logins logins_;
    Sender sender_;
    StoredRoutes look_ups_;
    /// Apart, so that no station waits for a long look-up.
    StoredRoutes stations_;
};

}  // namespace http

void check_page_settings(const HttpSettings& settings) {
    http::check_certificate({settings.cert_file, settings.key_file});
}

struct LivePage::Parts {
    Parts(const PageSettings& settings, const LiveState& state, SendRequest send)
        : routes{settings, state, std::move(send)},
          server{settings.http.listen,
                 [this](const http::Request& request) { return routes.decide(request); },
                 {settings.http.cert_file, settings.http.key_file}} {}

    http::Routes routes;
    http::Server server;
};

LivePage::LivePage(const PageSettings& settings, const LiveState& state, SendRequest send)
    : parts_{std::make_unique<Parts>(settings, state, std::move(send))} {}

LivePage::~LivePage() {
    parts_->routes.stop();
}

void LivePage::reload(PageSettings settings) {
    parts_->server.use({settings.http.cert_file, settings.http.key_file});
    parts_->routes.replace(std::make_shared<const PageSettings>(std::move(settings)));
}

std::string LivePage::url() const {
    return parts_->server.url();
}

}  // namespace cutplan

#include "adapters/http/replies.hpp"

#include "embedded/page_assets.hpp"

namespace cutplan::http {

Reply reply_as(const std::string& format, std::string body) {
    static const std::map<std::string, std::string> types{
        {"html", "text/html"},        {"css", "text/css"},    {"js", "text/javascript"},
        {"svg", "image/svg+xml"},     {"csv", "text/csv"},    {"labels", "text/html"},
        {"json", "application/json"}, {"text", "text/plain"}, {"zpl", "text/plain"}};
    return {.content_type = types.at(format) + "; charset=utf-8", .body = std::move(body)};
}

std::optional<Reply> asset_reply(std::string_view path) {
    for (const auto& [name, content] : embedded::page_assets) {
        if (path == (name == "index.html" ? "/" : "/assets/" + std::string{name})) {
            Reply reply = reply_as(std::string{name.substr(name.rfind('.') + 1)}, std::string{content});
            reply.policy =
                "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
                "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
            return reply;
        }
    }
    return std::nullopt;
}

}  // namespace cutplan::http

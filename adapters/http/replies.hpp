#pragma once

#include <optional>

#include "adapters/http/server/exchange.hpp"

namespace cutplan::http {

/// `format` is a file's ending, or a format of `cutplan show`.
Reply reply_as(const std::string& format, std::string body);

/// One of the page's own files, by its path.
std::optional<Reply> asset_reply(std::string_view path);

inline Reply not_found() {
    return refusal(404, "There is nothing at this address.");
}

}  // namespace cutplan::http

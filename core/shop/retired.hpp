#pragma once

#include <map>
#include <optional>
#include <string>

#include "core/shop/records.hpp"

// What the transaction still names of the drafts for each material. Nothing reads it.
namespace cutplan {

struct Draft;
struct Turn {};
struct Drafting {
    void call(const std::pair<std::int64_t, std::optional<Urgency>>& /*call*/) {}
};
struct DraftChanges {
    std::map<std::string, Drafting> drafting{};
    std::map<std::string, Turn> turns{};
};

}  // namespace cutplan

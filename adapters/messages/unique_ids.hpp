#pragma once

#include <string>
#include <unordered_set>

#include "adapters/json/reader.hpp"
#include "core/model/text.hpp"

namespace cutplan {

/// The ids of one list's entries.
class UniqueIds {
public:
    /// Notes a fault at `field` if an earlier entry has the id.
    void note(const std::string& id, const JsonField& field) {
        if (!id.empty() && !taken_.insert(id).second) {
            field.fail("duplicate_id", "the id " + in_quotes(id) + " is taken by an earlier entry" +
                                           (field.present() ? "" : " (a missing id is the position)"));
        }
    }

private:
    std::unordered_set<std::string> taken_;
};

}  // namespace cutplan

#include <algorithm>
#include <set>

#include "adapters/json/reader.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

std::string key_letters(std::string_view key) {
    std::string letters = ascii_lower(key.substr(0, 40));
    std::erase_if(letters, [](char letter) { return letter == '_' || letter == '-' || letter == ' '; });
    return letters;
}

/// Whether `edits` insertions, deletions, changes or swaps of neighbours turn one word into the other.
bool within_edits(std::string_view a, std::string_view b, std::size_t edits) {
    const auto common =
        static_cast<std::size_t>(std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin());
    a.remove_prefix(common);
    b.remove_prefix(common);
    if (a.empty() || b.empty() || edits == 0) {
        return a.size() + b.size() <= edits;
    }
    const bool swapped = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0];
    return within_edits(a.substr(1), b, edits - 1) || within_edits(a, b.substr(1), edits - 1) ||
           within_edits(a.substr(1), b.substr(1), edits - 1) ||
           (swapped && within_edits(a.substr(2), b.substr(2), edits - 1));
}

}  // namespace

bool resembles_key(std::string_view written, std::string_view known) {
    const std::string letters = key_letters(known);
    return within_edits(key_letters(written), letters, letters.size() < 4 ? 0 : (letters.size() < 8 ? 1 : 2));
}

struct JsonReader::UnknownKeySearch {
    const std::vector<AbsentKey>& absent;
    std::vector<UnknownKey> found{};
    /// The nearest named ancestor and the key, so that the items of an array count as one place.
    std::set<std::pair<std::string_view, std::string_view>> seen{};
    std::vector<const JsonValue*> chain{};
    std::size_t harmless = 0;

    void visit(const JsonValue& value, std::string_view place) {
        chain.push_back(&value);
        for (const JsonValue& child : value.children) {
            if (value.kind == JsonValue::Kind::array || child.asked_for) {
                visit(child, child.asked_for ? child.key : place);
            } else if (value.opened && seen.emplace(place, child.key).second) {
                note(value, child);
            }
        }
        chain.pop_back();
    }

    void note(const JsonValue& owner, const JsonValue& member) {
        const auto meant = std::find_if(absent.begin(), absent.end(), [&](const AbsentKey& known) {
            return known.owner == owner.key && resembles_key(member.key, known.key) && owner.find(known.key) == nullptr;
        });
        const bool misspelt = meant != absent.end();
        if ((misspelt ? found.size() - harmless : harmless) == max_faults) {
            return;
        }
        std::string path;
        for (std::size_t level = 1; level < chain.size(); ++level) {
            path = child_path(path, *chain[level - 1], *chain[level]);
        }
        found.insert(found.end() - static_cast<std::ptrdiff_t>(misspelt ? harmless : 0),
                     {child_path(path, owner, member), &member, misspelt ? meant->key : ""});
        harmless += misspelt ? 0 : 1;
    }
};

std::vector<UnknownKey> JsonReader::unknown_keys() const {
    UnknownKeySearch search{absent_};
    search.visit(document_, {});
    return std::move(search.found);
}

Fault UnknownKey::fault() const {
    return {"unknown_key", path,
            "is not a known key" + (resembles.empty() ? "" : "; did you mean \"" + resembles + "\"?")};
}

}  // namespace cutplan

#include "daemon/solve/list_stock.hpp"

#include <algorithm>
#include <set>

#include "adapters/cutlist/words/sections.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/input_error.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

struct MaterialName {
    MaterialName(std::string written, const std::string& section)
        : name{std::move(written)},
          key{material_key(name)},
          whole{joined(name, section)},
          parts{name_parts(whole)},
          section_parts{name_parts(section)} {}

    [[nodiscard]] bool includes(const MaterialName& other) const {
        return std::includes(parts.begin(), parts.end(), other.parts.begin(), other.parts.end());
    }
    [[nodiscard]] bool has_size() const { return !section_parts.empty() || !stock_words(name).size.empty(); }

    std::string name;
    std::string key;
    /// With the section.
    std::string whole;
    std::vector<std::string> parts;
    std::vector<std::string> section_parts;
};

/// How well stock is named for a material, the best last.
enum class Match { none, in_part, other_order, other_spelling, exact };

Match match_of(const MaterialName& stock, const MaterialName& wanted, bool loose) {
    const bool sections_agree = stock.includes(wanted) || wanted.includes(stock);
    if (stock.name == wanted.name && sections_agree) {
        return Match::exact;
    }
    if (!loose || stock.parts.empty() || wanted.parts.empty()) {
        return Match::none;
    }
    if (stock.key == wanted.key && sections_agree) {
        return Match::other_spelling;
    }
    if (stock.parts == wanted.parts) {
        return Match::other_order;
    }
    // `Oak` for `Oak 45x70`, whose size came from columns of its own.
    const bool starts_name = wanted.key.starts_with(stock.key + " ") && has_digit(wanted.key.substr(stock.key.size()));
    return starts_name && wanted.includes(stock) && !stock.has_size() ? Match::in_part : Match::none;
}

/// The materials that a kind of stock is for. Stock of no material serves each one, and lines of no material take
/// any stock, if that is all of one kind.
std::vector<std::size_t> served_by(const MaterialName& stock, const std::vector<MaterialName>& wanted, bool loose,
                                   bool is_only_kind) {
    std::vector<std::size_t> served;
    Match best = Match::in_part;
    for (std::size_t part = 0; part < wanted.size(); ++part) {
        const MaterialName& material = wanted[part];
        const bool unnamed = stock.name.empty() || (material.name.empty() && wanted.size() == 1 && is_only_kind);
        const bool other_size = unnamed && !stock.parts.empty() && !material.parts.empty() && stock.has_size() &&
                                material.has_size() && !stock.includes(material) && !material.includes(stock);
        const Match match = unnamed ? (other_size ? Match::none : Match::exact) : match_of(stock, material, loose);
        if (match > best) {
            served.clear();
            best = match;
        }
        if (match == best) {
            served.push_back(part);
        }
    }
    return served;
}

[[noreturn]] void refuse_without_stock(const MaterialName& material, const std::set<std::string>& kinds) {
    std::string named;
    for (const std::string& kind : kinds) {
        named = named.size() < 200 ? joined(named, in_quotes(kind), ", ") : named;
    }
    throw InputError{"missing", "stock",
                     material.whole.empty() ? "names materials (" + named + "), but some lines name none"
                                            : "there is none of the material " + in_quotes(material.whole) +
                                                  ", only of " + named + "; give it as --stock MATERIAL=LENGTH"};
}

}  // namespace

void hand_out_stock(const ReadProblem& read, std::vector<MaterialProblem>& parts) {
    const std::vector<std::string>& named = read.file.stock_materials;
    const bool one_kind = std::adjacent_find(named.begin(), named.end(), std::not_equal_to{}) == named.end();
    std::vector<MaterialName> wanted;
    for (const MaterialProblem& part : parts) {
        const auto section = read.line_sections.find(part.material);
        wanted.emplace_back(part.material, section == read.line_sections.end() ? "" : section->second);
    }
    std::map<std::pair<std::string, std::string>, std::vector<std::size_t>> served;
    std::set<std::string> kinds;
    for (std::size_t index = 0; index < named.size(); ++index) {
        const Stock& stock = read.file.problem.stock[index];
        const std::string section = index < read.stock_sections.size() ? read.stock_sections[index] : "";
        const auto [kind, is_new] = served.try_emplace({named[index], section});
        if (is_new) {
            kind->second = served_by({named[index], section}, wanted, read.names_are_loose, one_kind);
            kinds.insert(joined(named[index], section));
        }
        if (stock.quantity && kind->second.size() > 1) {
            throw InputError{"ambiguous", "stock " + printable(stock.id),
                             "is counted, and the list has several materials; say which it is, with its \"material\" "
                             "or as --stock MATERIAL=LENGTHxQUANTITY"};
        }
        for (const std::size_t part : kind->second) {
            parts[part].problem.stock.push_back(stock);
        }
    }
    for (std::size_t part = 0; part < parts.size(); ++part) {
        if (parts[part].problem.stock.empty()) {
            refuse_without_stock(wanted[part], kinds);
        }
    }
}

}  // namespace cutplan

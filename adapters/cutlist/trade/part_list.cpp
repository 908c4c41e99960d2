#include <cmath>

#include "adapters/cutlist/table/list_reader.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/length_text.hpp"
#include "core/model/limits.hpp"

namespace cutplan {
namespace {

std::string place_of(const TradePart& part) {
    return part.file.empty() ? "line " + std::to_string(part.line) : "file " + in_quotes(part.file);
}

std::string degrees(double angle) {
    return decimal_text(Cost::from_billionths(static_cast<Wide>(std::llround(angle * 1000)) * 1'000'000)) + "°";
}

void warn_of_angles(const TradePart& part, ListAccount& account) {
    std::string angles;
    for (const auto& [plane, ends] : {std::pair{"web", part.web}, {"flange", part.flange}}) {
        if (ends.start != 0 || ends.end != 0) {
            angles = joined(angles, degrees(ends.start) + " and " + degrees(ends.end) + " in the " + plane, ", ");
        }
    }
    if (!angles.empty()) {
        account.warnings.push_back({"angle", place_of(part),
                                    in_quotes(part.mark) + " has end angles of " + angles +
                                        ": angles are not planned; it is taken with square ends, from tip to tip"});
    }
}

/// Programs differ in `IPE 300` and `IPE300`, and in `90*90` and `90x90`.
std::string profile_key(const std::string& material) {
    std::string key = material_key(material);
    std::erase(key, ' ');
    std::replace(key.begin(), key.end(), '*', 'x');
    return key;
}

std::string as_id(const std::string& text) {
    const std::string id = printable(text);
    return id.size() <= limits::max_id_bytes ? id : "";
}

}  // namespace

void read_parts(const std::vector<TradePart>& parts, const LayoutFlags& flags, CutList& list) {
    ListAccount& account = list.account;
    account.unit_reason = "as the format has them";
    list.names_materials = true;
    std::map<std::string, std::string> spellings;
    for (const TradePart& part : parts) {
        const std::string text = in_quotes(joined(part.mark, part.profile, ", "));
        if (!part.not_a_bar.empty()) {
            account.left_out.push_back({part.file.empty() ? part.line : 0, text, part.not_a_bar});
            account.warnings.push_back({"row", place_of(part), text + " is " + part.not_a_bar + ", and is left out"});
            continue;
        }
        if (Wide{part.quantity} * flags.times > limits::max_quantity) {
            throw InputError{"too_large", place_of(part), "comes to more pieces than the limit"};
        }
        warn_of_angles(part, account);
        const std::string material = printable(joined(part.grade, part.profile));
        list.rows.push_back({.row = part.line,
                             .id = as_id(part.mark),
                             .length = part.length,
                             .quantity = part.quantity * flags.times,
                             .label = as_id(joined(part.mark, part.label)),
                             .material = spellings.try_emplace(profile_key(material), material).first->second,
                             .order = as_id(part.order)});
    }
    if (list.rows.empty() && !parts.empty()) {
        throw InputError{"missing", "",
                         "has nothing to cut from a bar: " + account.left_out.front().text + " is " +
                             account.left_out.front().reason +
                             (parts.size() > 1 ? ", and no other part is a bar" : "")};
    }
}

}  // namespace cutplan

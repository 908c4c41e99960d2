#include <cmath>

#include "adapters/cutlist/table/list_reader.hpp"
#include "adapters/cutlist/words/angle_text.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/ends_text.hpp"
#include "core/model/limits.hpp"

namespace cutplan {
namespace {

std::string place_of(const TradePart& part) {
    return part.file.empty() ? "line " + std::to_string(part.line) : "file " + in_quotes(part.file);
}

std::string angles_text(const EndAngles& ends, const char* plane) {
    return ends_text({angle_of(ends.start), angle_of(ends.end)}) + " in the " + plane;
}

/// Ends nest only with ends in the same plane. A list that is planned by itself may lay a profile on its side, if none
/// of its parts is slanted in the web; a shop pools it with other lists.
void set_ends(const TradePart& part, bool may_lie_on_side, CutListRow& row, ListAccount& account) {
    const auto is_too_steep = [](const EndAngles& ends) {
        return angle_of(std::max(std::abs(ends.start), std::abs(ends.end))) > steepest_angle;
    };
    if (is_too_steep(part.web) || is_too_steep(part.flange)) {
        row.label = joined(row.label, angles_text(part.web, "web") + ", " + angles_text(part.flange, "flange"), ", ");
        account.warnings.push_back({"angle", place_of(part),
                                    in_quotes(part.mark) + " has an end more than 80° from square; it is cut square, "
                                                           "from tip to tip, with its angles on its label"});
    } else if (!part.web.is_slanted() && part.flange.is_slanted() && (part.is_same_on_its_side || may_lie_on_side)) {
        row.ends = {angle_of(part.flange.start), angle_of(part.flange.end)};
        row.profile.depth = part.flange.depth;
        row.label = joined(row.label, "lies on its side", ", ");
    } else if (part.web.is_slanted() || part.flange.is_slanted()) {
        row.ends = {angle_of(part.web.start), angle_of(part.web.end), angle_of(part.flange.start),
                    angle_of(part.flange.end)};
        row.profile.depth = part.web.depth;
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

void read_parts(const std::vector<TradePart>& parts, const LayoutFlags& flags, const ListPurpose& purpose,
                CutList& list) {
    ListAccount& account = list.account;
    account.unit_reason = "as the format has them";
    list.names_materials = true;
    std::map<std::string, std::string> spellings;
    std::set<std::string> slanted_in_web;
    for (const TradePart& part : parts) {
        if (part.web.is_slanted()) {
            slanted_in_web.insert(profile_key(printable(joined(part.grade, part.profile))));
        }
    }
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
        const std::string material = printable(joined(part.grade, part.profile));
        list.rows.push_back({.row = part.line,
                             .id = as_id(part.mark),
                             .length = part.length,
                             .quantity = part.quantity * flags.times,
                             .label = as_id(joined(part.mark, part.label)),
                             .material = spellings.try_emplace(profile_key(material), material).first->second,
                             .order = as_id(part.order)});
        set_ends(part, !purpose.as_orders && !slanted_in_web.contains(profile_key(material)), list.rows.back(),
                 account);
    }
    if (list.rows.empty() && !parts.empty()) {
        throw InputError{"missing", "",
                         "has nothing to cut from a bar: " + account.left_out.front().text + " is " +
                             account.left_out.front().reason +
                             (parts.size() > 1 ? ", and no other part is a bar" : "")};
    }
}

}  // namespace cutplan

#include "adapters/cutlist/grids/delimited.hpp"
#include "adapters/cutlist/trade/text_lines.hpp"
#include "adapters/cutlist/trade/trade_formats.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

std::string kind_if_no_bar(const std::string& type) {
    if (is_among(ascii_lower(type), "pl plate plt cp chpl sht gr")) {
        return "a plate";
    }
    return is_among(ascii_lower(type), "hs hsb mb bolt nu nut wa washer ws stud") ? "a fastener" : "";
}

/// `D,drawing,revision,assembly,part,quantity,type,size,grade,length,finish,remark`
TradePart read_detail(const GridRow& row) {
    const std::string place = "line " + std::to_string(row.number);
    if (row.width < 10) {
        throw InputError{"invalid", place, "is cut short: a D record has its length in the tenth place"};
    }
    TradePart part{.line = row.number,
                   .mark = row.at(4).text.empty() ? row.at(3).text : row.at(4).text,
                   .label = row.at(11).text,
                   .grade = row.at(8).text,
                   .profile = joined(row.at(6).text, row.at(7).text),
                   .not_a_bar = kind_if_no_bar(row.at(6).text)};
    if (part.profile.empty()) {
        part.not_a_bar = "no shape";
    }
    if (part.not_a_bar.empty()) {
        part.quantity =
            read_at(place + " (quantity)", [&] { return parse_whole(row.at(5).text, 1, limits::max_quantity); });
        part.length = read_at(place + " (length)",
                              [&] { return parse_length(row.at(9).text.empty() ? "0" : row.at(9).text, Unit::mm); });
        part.not_a_bar = part.length == Length{} ? "without a length" : "";
    }
    return part;
}

}  // namespace

bool is_kiss(std::string_view bytes) {
    const std::string_view first = TextLines{bytes.substr(0, 4096)}.next_filled("*");
    return first.starts_with("KISS,") || first.starts_with("\"KISS\",");
}

std::vector<TradePart> read_kiss(std::string_view text) {
    std::vector<TradePart> parts;
    for (const GridRow& row : split_delimited(text, ',').rows) {
        if (row.at(0).text == "D") {
            parts.push_back(read_detail(row));
            TextLines::require_few(parts.size());
        }
    }
    return parts;
}

}  // namespace cutplan

#include <map>

#include "adapters/cutlist/trade/text_lines.hpp"
#include "adapters/cutlist/trade/trade_formats.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

void check_checksum(std::string_view record) {
    const std::size_t block = record.rfind("@C");
    if (block == std::string_view::npos || !record.ends_with('@') || block + 3 >= record.size()) {
        throw InputError{"invalid", "", "has no checksum at its end, so it may be cut short"};
    }
    std::size_t sum = 0;
    for (const char byte : record.substr(0, block + 2)) {
        sum += static_cast<unsigned char>(byte);
    }
    const std::string_view written = record.substr(block + 2, record.size() - block - 3);
    if (const std::string right = std::to_string(96 - sum % 32); written != right) {
        throw InputError{"invalid", "",
                         "is damaged: its checksum is " + in_quotes(written) + ", and should be " + right};
    }
}

/// By their letters. The block ends where the next one starts, with a capital.
std::map<char, std::string> header_fields(std::string_view record) {
    if (record.substr(4, 2) != "@H") {
        throw InputError{"invalid", "", "has no H block"};
    }
    std::map<char, std::string> fields;
    for (record.remove_prefix(6); !record.empty() && (record.front() < 'A' || record.front() > 'Z');) {
        const std::string_view field = record.substr(0, record.find('@'));
        if (!field.empty()) {
            fields[field.front()] = trimmed(field.substr(1));
        }
        record.remove_prefix(std::min(field.size() + 1, record.size()));
    }
    return fields;
}

TradePart read_record(std::string_view record) {
    if (!is_bvbs(record)) {
        throw InputError{"invalid", "", "is not a BVBS record"};
    }
    check_checksum(record);
    std::map<char, std::string> fields = header_fields(record);
    TradePart part{.mark = fields['p'], .grade = fields['g']};
    if (!is_among(record.substr(0, 4), "BF2D BF3D BFWE")) {
        part.not_a_bar = "a mesh, a lattice girder or an accessory";
        return part;
    }
    const auto length_in = [&](char letter, const char* what) {
        return read_at(what, [&] { return parse_positive_length(fields[letter], Unit::mm); });
    };
    part.profile = decimal_text(length_in('d', "diameter"), Unit::mm);
    part.length = length_in('l', "length");
    part.quantity = read_at("quantity", [&] { return parse_whole(fields['n'], 1, limits::max_quantity); });
    return part;
}

}  // namespace

bool is_bvbs(std::string_view bytes) {
    const std::string_view first = TextLines{bytes.substr(0, 4096)}.next_filled("#");
    return first.size() > 4 && first[4] == '@' && is_among(first.substr(0, 4), "BF2D BF3D BFWE BFMA BFGT BFAU");
}

std::vector<TradePart> read_bvbs(std::string_view bytes) {
    std::vector<TradePart> parts;
    TextLines lines{bytes};
    for (std::string_view record; !(record = lines.next_filled("#")).empty();) {
        parts.push_back(read_at(lines.place(), [&] { return read_record(record); }));
        parts.back().line = lines.number();
        TextLines::require_few(parts.size());
    }
    return parts;
}

}  // namespace cutplan

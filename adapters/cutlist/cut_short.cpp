#include "adapters/cutlist/cut_short.hpp"

#include <algorithm>

#include "adapters/cutlist/input_file.hpp"
#include "adapters/cutlist/trade/trade_formats.hpp"
#include "adapters/json/value.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

bool is_whole_json(std::string_view bytes) {
    try {
        parse_json(decode_text(bytes, "").text, limits::max_file_bytes);
        return true;
    } catch (const InputError&) {
        // What ends like JSON is left to the reader, which names the fault.
        const std::size_t last = bytes.find_last_not_of(std::string_view{" \t\r\n\0", 5});
        return last != std::string_view::npos && bytes[last] == '}' &&
               std::count(bytes.begin(), bytes.end(), '{') == std::count(bytes.begin(), bytes.end(), '}');
    }
}

}  // namespace

std::string sign_of_being_cut_short(std::string_view bytes, bool last_line_ends) {
    using std::string_view_literals::operator""sv;
    if (bytes.size() > limits::max_file_bytes || bytes.starts_with("\xD0\xCF\x11\xE0")) {
        return "";
    }
    if (bytes.starts_with("PK\x03\x04")) {
        return bytes.rfind("PK\x05\x06") == std::string_view::npos ? "lacks the end of its zip archive" : "";
    }
    // Windows gives a copy its whole size first, and then fills it. No encoding has eight zero bytes in its text.
    if (bytes.ends_with("\0\0\0\0\0\0\0\0"sv)) {
        return "ends in zero bytes";
    }
    const std::size_t last = bytes.find_last_not_of("\x1A\0"sv);
    if (last == std::string_view::npos || trimmed(bytes).empty()) {
        return "is empty";
    }
    if (is_json({"", std::string{bytes.substr(0, 4096)}})) {
        return is_whole_json(bytes) ? "" : "lacks the end of its JSON";
    }
    if (is_dstv(bytes)) {
        return bytes.rfind("EN") == std::string_view::npos ? "lacks the EN that ends DSTV" : "";
    }
    const bool ends = bytes[last] == '\n' || bytes[last] == '\r' || bytes.substr(last + 1).starts_with('\x1A');
    return ends || !last_line_ends || (is_bvbs(bytes) && bytes[last] == '@') ? ""
                                                                             : "has no line end after its last row";
}

}  // namespace cutplan

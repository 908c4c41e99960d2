#include "adapters/cutlist/workbook_cells.hpp"

#include <array>
#include <charconv>
#include <map>

#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

/// Workbooks write control characters as `_x000D_`.
std::string without_escapes(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        unsigned code = 0;
        const bool escape = text.size() >= 7 && text.starts_with("_x") && text[6] == '_' &&
                            std::from_chars(&text[2], &text[6], code, 16).ptr == &text[6] && code < 0xD800;
        if (!escape) {
            plain += text.front();
        } else if (code != '\r') {
            append_utf8(plain, code);
        }
        text.remove_prefix(escape ? 7 : 1);
    }
    return plain;
}

/// Plain, or in runs of different fonts.
std::string string_of(pugi::xml_node item) {
    std::string text = child_named(item, "t").child_value();
    for (const pugi::xml_node run : children_named(item, "r")) {
        text += child_named(run, "t").child_value();
    }
    return std::string{trimmed(without_escapes(text))};
}

/// A sheet holds binary floats, so 830.1 may stand there as 830.10000000000002, and a sum of tenths
/// as 11.999999999999998.
std::string without_float_noise(std::string_view text) {
    constexpr int true_digits = 12;
    double value = 0;
    const char* end = text.data() + text.size();
    const auto read = std::from_chars(text.data(), end, value);
    if (text.find('.') == std::string_view::npos || read.ptr != end || read.ec != std::errc{}) {
        return std::string{text};
    }
    std::array<char, 40> digits{};
    char* first = digits.data();
    return {first, std::to_chars(first, first + digits.size(), value, std::chars_format::general, true_digits).ptr};
}

WorkbookCells::Format format_of(std::string_view code) {
    WorkbookCells::Format format;
    std::string literal;
    code = code.substr(0, code.find(';'));
    for (std::size_t at = 0; at < code.size(); ++at) {
        if (code[at] == '"' || code[at] == '[') {
            const std::size_t end = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
            literal += code[at] == '"' ? code.substr(at + 1, end - at - 1) : "";
            at = end;
        } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
            literal += code[at] == '\\' ? code.substr(at + 1, 1) : "";
            ++at;
        } else if (std::string_view{"dmyhsDMYHS"}.find(code[at]) != std::string_view::npos) {
            format.date = true;
        }
    }
    format.date = format.date && ascii_lower(code) != "standard";
    format.unit = parse_unit(literal);
    return format;
}

}  // namespace

void WorkbookCells::add_strings(pugi::xml_node shared_strings) {
    for (const pugi::xml_node item : children_named(shared_strings, "si")) {
        strings_.push_back(string_of(item));
    }
}

void WorkbookCells::add_styles(pugi::xml_node style_sheet) {
    std::map<unsigned, Format> own;
    for (const pugi::xml_node format : children_named(child_named(style_sheet, "numFmts"), "numFmt")) {
        own[format.attribute("numFmtId").as_uint()] = format_of(format.attribute("formatCode").value());
    }
    for (const pugi::xml_node style : children_named(child_named(style_sheet, "cellXfs"), "xf")) {
        const unsigned id = style.attribute("numFmtId").as_uint();
        const bool built_in_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47);
        styles_.push_back(own.contains(id) ? own[id] : Format{.date = built_in_date});
    }
}

Cell WorkbookCells::read(pugi::xml_node cell) const {
    const std::string_view type = cell.attribute("t").as_string("n");
    const pugi::xml_node stored = child_named(cell, "v");
    const std::string_view value = trimmed(stored.child_value());
    if (type == "inlineStr") {
        return {string_of(child_named(cell, "is"))};
    }
    if (value.empty()) {
        const bool uncalculated = !child_named(cell, "f").empty() && (type != "str" || stored.empty());
        return {uncalculated ? "#FORMULA never calculated" : ""};
    }
    if (type == "s") {
        const std::size_t index = stored.text().as_uint();
        if (index >= strings_.size()) {
            refuse_workbook("a cell refers to a shared string that is not there");
        }
        return {strings_[index]};
    }
    if (type == "b") {
        return {value == "0" ? "FALSE" : "TRUE"};
    }
    if (type != "n") {
        return {without_escapes(value), type == "d" ? Cell::Kind::date : Cell::Kind::text};
    }
    const std::size_t style = cell.attribute("s").as_uint();
    const Format format = style < styles_.size() ? styles_[style] : Format{};
    return {without_float_noise(value) + (format.unit ? " " + std::string{unit_name(*format.unit)} : ""),
            format.date ? Cell::Kind::date : Cell::Kind::number};
}

}  // namespace cutplan

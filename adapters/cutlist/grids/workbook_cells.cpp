#include "adapters/cutlist/grids/workbook_cells.hpp"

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

NumberFormat built_in_format(unsigned id) {
    const auto within = [id](unsigned first, unsigned last) { return id >= first && id <= last; };
    return {.date = within(14, 22) || within(27, 36) || within(45, 47) || within(50, 58) || within(71, 81),
            .fraction = within(12, 13) || within(69, 70)};
}

}  // namespace

void WorkbookCells::add_settings(pugi::xml_node workbook) {
    from_1904_ = child_named(workbook, "workbookPr").attribute("date1904").as_bool();
    to_be_calculated_ = child_named(workbook, "calcPr").attribute("fullCalcOnLoad").as_bool();
}

void WorkbookCells::add_strings(pugi::xml_node shared_strings) {
    for (const pugi::xml_node item : children_named(shared_strings, "si")) {
        strings_.push_back(string_of(item));
    }
}

void WorkbookCells::add_styles(pugi::xml_node style_sheet) {
    std::map<unsigned, NumberFormat> own;
    for (const pugi::xml_node format : children_named(child_named(style_sheet, "numFmts"), "numFmt")) {
        own[format.attribute("numFmtId").as_uint()] = parse_number_format(format.attribute("formatCode").value());
    }
    for (const pugi::xml_node style : children_named(child_named(style_sheet, "cellXfs"), "xf")) {
        const unsigned id = style.attribute("numFmtId").as_uint();
        styles_.push_back(own.contains(id) ? own[id] : built_in_format(id));
    }
}

Cell WorkbookCells::read(pugi::xml_node cell) const {
    const std::string_view type = cell.attribute("t").as_string("n");
    const pugi::xml_node stored = child_named(cell, "v");
    const std::string_view value = trimmed(stored.child_value());
    if (type == "inlineStr") {
        return {string_of(child_named(cell, "is"))};
    }
    // Programs that cannot calculate leave a formula's value out, or put 0 and ask whoever opens it to calculate.
    const bool no_value = value.empty() && (type != "str" || stored.empty() || to_be_calculated_);
    if ((no_value || (to_be_calculated_ && value == "0" && type != "b")) && !child_named(cell, "f").empty()) {
        return {never_calculated};
    }
    if (value.empty()) {
        return {};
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
    const NumberFormat format = style < styles_.size() ? styles_[style] : NumberFormat{};
    return format.date ? date_cell(value, from_1904_) : number_cell(value, format);
}

}  // namespace cutplan

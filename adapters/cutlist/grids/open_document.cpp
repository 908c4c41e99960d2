#include "adapters/cutlist/grids/open_document.hpp"

#include <map>
#include <set>

#include "adapters/cutlist/grids/number_format.hpp"
#include "core/model/limits.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

pugi::xml_attribute attribute_named(pugi::xml_node node, std::string_view name) {
    return node.find_attribute([name](pugi::xml_attribute each) { return has_name(each.name(), name); });
}

std::string attribute_text(pugi::xml_node node, std::string_view name) {
    return attribute_named(node, name).value();
}

std::size_t repeats_of(pugi::xml_node node, std::string_view name) {
    return std::max(attribute_named(node, name).as_uint(), 1U);
}

void append_paragraph(pugi::xml_node parent, std::string& text, std::size_t depth) {
    for (const pugi::xml_node node : parent) {
        if (node.type() != pugi::node_element) {
            text += node.value();
        } else if (has_name(node.name(), "s") || has_name(node.name(), "tab") || has_name(node.name(), "line-break")) {
            text += ' ';
        } else if (depth < limits::max_nesting) {
            append_paragraph(node, text, depth + 1);
        }
    }
}

/// Comments are not among its paragraphs.
std::string shown_text(pugi::xml_node cell) {
    std::string text;
    for (const pugi::xml_node paragraph : children_named(cell, "p")) {
        append_paragraph(paragraph, text, 0);
        text += '\n';
    }
    return std::string{trimmed(text)};
}

class DocumentStyles {
public:
    void add(pugi::xml_node document) {
        for (const char* group : {"styles", "automatic-styles"}) {
            for (const pugi::xml_node style : child_named(document, group)) {
                add_style(style);
            }
        }
    }

    [[nodiscard]] bool hides(const std::string& table_style) const { return hidden_.contains(table_style); }

    [[nodiscard]] NumberFormat format_of(std::string style) const {
        for (std::size_t depth = 0; depth < limits::max_nesting && based_on_.contains(style); ++depth) {
            style = based_on_.at(style);
        }
        return formats_.contains(style) ? formats_.at(style) : NumberFormat{};
    }

private:
    void add_style(pugi::xml_node style) {
        const std::string name = attribute_text(style, "name");
        if (has_name(style.name(), "number-style")) {
            NumberFormat& format = formats_[name];
            format.fraction = !child_named(style, "fraction").empty();
            const double factor = attribute_named(child_named(style, "number"), "display-factor").as_double(1);
            format.divisor = factor >= 1 && factor <= 1e9 ? factor : 1;
            for (const pugi::xml_node text : children_named(style, "text")) {
                format.add_literal(text.child_value());
            }
        } else if (has_name(style.name(), "style")) {
            const std::string data = attribute_text(style, "data-style-name");
            based_on_[name] = data.empty() ? attribute_text(style, "parent-style-name") : data;
            if (attribute_text(child_named(style, "table-properties"), "display") == "false") {
                hidden_.insert(name);
            }
        }
    }

    std::map<std::string, NumberFormat> formats_;
    std::map<std::string, std::string> based_on_;
    std::set<std::string> hidden_;
};

class TableCells {
public:
    TableCells(const DocumentStyles& styles, GridBudget& budget) : styles_{styles}, budget_{budget} {}

    Grid read(pugi::xml_node table) {
        grid_.sheet = attribute_text(table, "name");
        grid_.hidden = styles_.hides(attribute_text(table, "style-name"));
        read_group(table, 0);
        return std::move(grid_);
    }

private:
    struct Merged {
        Cell cell;
        std::size_t last_row = 0;
    };

    void read_group(pugi::xml_node group, std::size_t depth) {
        for (const pugi::xml_node node : group) {
            if (has_name(node.name(), "table-row")) {
                read_row(node);
            } else if (has_name(node.name(), "table-column")) {
                column_styles_[columns_] = attribute_text(node, "default-cell-style-name");
                columns_ += repeats_of(node, "number-columns-repeated");
            } else if (depth < limits::max_nesting && !has_name(node.name(), "shapes")) {
                read_group(node, depth + 1);
            }
        }
    }

    void read_row(pugi::xml_node element) {
        const std::string visibility = attribute_text(element, "visibility");
        GridRow row{.number = rows_ + 1, .hidden = !visibility.empty() && visibility != "visible"};
        std::size_t column = 0;
        for (const pugi::xml_node node : element) {
            const bool covered = has_name(node.name(), "covered-table-cell");
            if (!covered && !has_name(node.name(), "table-cell")) {
                continue;
            }
            const std::size_t end = column + repeats_of(node, "number-columns-repeated");
            if (covered) {
                fill_merged(row, column, end);
            } else {
                put_cell(row, node, column, end);
            }
            column = end;
        }
        rows_ += repeats_of(element, "number-rows-repeated");
        for (bool first = true; !row.cells.empty() && row.number <= rows_; ++row.number, first = false) {
            for (const Cell& cell : row.cells) {
                budget_.spend(first ? 0 : 1, first ? 0 : cell.text.size());
            }
            budget_.add_row(grid_, row);
        }
    }

    void put_cell(GridRow& row, pugi::xml_node node, std::size_t first, std::size_t end) {
        const Cell cell = cell_of(node, first);
        for (std::size_t column = first; column < end && !cell.text.empty(); ++column) {
            budget_.put(row, column, cell);
        }
        // As in .xlsx, only text holds for every row that it is merged over.
        if (const std::size_t span = repeats_of(node, "number-rows-spanned");
            span > 1 && cell.kind == Cell::Kind::text) {
            merged_[first] = {cell, row.number + span - 1};
        }
    }

    void fill_merged(GridRow& row, std::size_t first, std::size_t end) {
        for (auto above = merged_.lower_bound(first); above != merged_.end() && above->first < end; ++above) {
            budget_.spend(1, 0);
            budget_.put(row, above->first, row.number <= above->second.last_row ? above->second.cell : Cell{});
        }
    }

    [[nodiscard]] Cell cell_of(pugi::xml_node node, std::size_t column) const {
        const std::string type = attribute_text(node, "value-type");
        const std::string value = attribute_text(node, "value");
        Cell shown{shown_text(node)};
        if (shown.is_error()) {
            return shown;
        }
        if (type == "date" || type == "time") {
            const std::string date = attribute_text(node, "date-value");
            return {date.empty() ? shown.text : date.substr(0, date.ends_with("T00:00:00") ? 10 : 19),
                    Cell::Kind::date};
        }
        if (type == "boolean") {
            return {attribute_named(node, "boolean-value").as_bool() ? "TRUE" : "FALSE"};
        }
        if (!value.empty() && type != "string") {
            std::string style = attribute_text(node, "style-name");
            if (const auto after = column_styles_.upper_bound(column);
                style.empty() && after != column_styles_.begin()) {
                style = std::prev(after)->second;
            }
            return number_cell(value, styles_.format_of(style));
        }
        if (!attribute_named(node, "formula").empty() && child_named(node, "p").empty() && type != "string") {
            return {never_calculated};
        }
        return shown.text.empty() ? Cell{attribute_text(node, "string-value")} : shown;
    }

    const DocumentStyles& styles_;
    GridBudget& budget_;
    Grid grid_;
    std::size_t rows_ = 0;
    std::size_t columns_ = 0;
    /// By the first column that each holds for.
    std::map<std::size_t, std::string> column_styles_;
    std::map<std::size_t, Merged> merged_;
};

}  // namespace

bool is_open_document(const Archive& archive) {
    return archive.has("content.xml");
}

std::vector<Grid> read_open_document(Archive& archive) {
    DocumentStyles styles;
    pugi::xml_document document;
    if (archive.has("styles.xml")) {
        styles.add(archive.load("styles.xml", document));
    }
    const pugi::xml_node content = archive.load("content.xml", document);
    styles.add(content);
    GridBudget budget;
    std::vector<Grid> sheets;
    for (const pugi::xml_node table :
         children_named(child_named(child_named(content, "body"), "spreadsheet"), "table")) {
        if (sheets.size() == GridBudget::max_sheets) {
            refuse_workbook("it has more than the limit of " + std::to_string(GridBudget::max_sheets) + " sheets");
        }
        sheets.push_back(TableCells{styles, budget}.read(table));
    }
    if (sheets.empty()) {
        refuse_workbook("it has no sheet; save it as .xlsx or CSV");
    }
    return sheets;
}

}  // namespace cutplan

#include "adapters/report/table.hpp"

#include <algorithm>
#include <array>
#include <clocale>
#include <cwchar>

#include "core/model/text.hpp"

namespace cutplan {
namespace {

/// One long cell must not push every other row's cells out of sight.
constexpr std::size_t widest_aligned_cell = 60;
/// An id such as `PO-1001` must not break at its hyphen.
constexpr std::size_t longest_unbroken_cell = 20;

/// The header, then the rows, each with exactly one cell for each column.
template <class Escape>
std::vector<std::vector<std::string>> escaped_rows(const Table& table, Escape escape) {
    std::vector<std::vector<std::string>> rows(table.rows.size() + 1);
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
        rows.front().push_back(escape(table.columns[column].name, column));
        for (std::size_t row = 0; row < table.rows.size(); ++row) {
            const std::vector<std::string>& cells = table.rows[row];
            rows[row + 1].push_back(column < cells.size() ? escape(cells[column], column) : "");
        }
    }
    return rows;
}

bool is_negative_number(std::string_view text) {
    return text.starts_with('-') && text.find_first_not_of("0123456789.", 1) == std::string_view::npos;
}

}  // namespace

std::string html_escaped(std::string_view text) {
    constexpr std::string_view special = "&<>\"'";
    constexpr std::array entities{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
    std::string html;
    for (const char letter : printable(text)) {
        const std::size_t index = special.find(letter);
        html += index == std::string_view::npos ? std::string_view{&letter, 1} : entities[index];
    }
    return html;
}

std::string csv_cell(std::string_view text) {
    std::string cell = printable(text);
    // Where the list separator is a semicolon, a spreadsheet starts a new cell after each, in spite of the quotes.
    for (std::size_t start = 0; start < cell.size(); start = std::min(cell.find(';', start), cell.size()) + 1) {
        if (trimmed(std::string_view{cell}.substr(start)).substr(0, 1).find_first_of("=+-@") == 0) {
            cell.insert(start, "'");
        }
    }
    if (cell.find_first_of(",;\"") == std::string::npos && trimmed(cell) == cell) {
        return cell;
    }
    std::string quoted = "\"";
    for (const char letter : cell) {
        quoted.append(letter == '"' ? 2 : 1, letter);
    }
    return quoted + "\"";
}

std::size_t display_width(std::string_view text) {
    if (std::all_of(text.begin(), text.end(), [](char letter) { return static_cast<unsigned char>(letter) < 0x80; })) {
        return text.size();
    }
    static locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    locale_t before = uselocale(utf8);
    std::size_t width = 0;
    while (!text.empty()) {
        const CodePoint next = first_code_point(text);
        const int columns = wcwidth(static_cast<wchar_t>(next.value));
        width += columns < 0 ? 1 : static_cast<std::size_t>(columns);
        text.remove_prefix(std::max<std::size_t>(next.bytes, 1));
    }
    uselocale(before);
    return width;
}

std::string table_text(const Table& table, std::string_view indent) {
    const auto rows = escaped_rows(table, [](std::string_view cell, std::size_t) { return printable(cell); });
    std::vector<std::size_t> widths(table.columns.size());
    for (const auto& cells : rows) {
        for (std::size_t column = 0; column < cells.size(); ++column) {
            widths[column] = std::max(widths[column], std::min(display_width(cells[column]), widest_aligned_cell));
        }
    }
    std::string text;
    for (const auto& cells : rows) {
        std::string line{indent};
        for (std::size_t column = 0; column < cells.size(); ++column) {
            const std::string gap(widths[column] - std::min(widths[column], display_width(cells[column])), ' ');
            line += (table.columns[column].numeric ? gap + cells[column] : cells[column] + gap) + "  ";
        }
        text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
    }
    return text;
}

std::string table_csv(const Table& table) {
    const auto escape = [&table](const std::string& cell, std::size_t column) {
        return table.columns[column].numeric && is_negative_number(cell) ? cell : csv_cell(cell);
    };
    std::string text;
    for (const auto& cells : escaped_rows(table, escape)) {
        for (std::size_t column = 0; column < cells.size(); ++column) {
            text += (column == 0 ? "" : ",") + cells[column];
        }
        text += '\n';
    }
    return text;
}

std::string table_html(const Table& table) {
    const auto rows = escaped_rows(table, [](std::string_view cell, std::size_t) { return html_escaped(cell); });
    std::string html = "<table><thead>";
    for (const auto& cells : rows) {
        const bool header = &cells == &rows.front();
        html += "<tr>";
        for (std::size_t column = 0; column < cells.size(); ++column) {
            html += header ? "<th" : "<td";
            html += table.columns[column].numeric ? R"( class="n")" : "";
            html += !table.columns[column].numeric && cells[column].size() > longest_unbroken_cell ? R"( class="long">)"
                                                                                                   : ">";
            html += cells[column] + (header ? "</th>" : "</td>");
        }
        html += header ? "</tr></thead><tbody>\n" : "</tr>\n";
    }
    return html + "</tbody></table>\n";
}

}  // namespace cutplan

#include "adapters/history/row_formats.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "adapters/json/writer.hpp"
#include "adapters/report/table.hpp"
#include "core/model/length_text.hpp"

namespace cutplan::history {
namespace {

std::string plain_text(const Cell& cell) {
    if (const auto* text = std::get_if<std::string>(&cell)) {
        return *text;
    }
    if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
        return std::to_string(*whole);
    }
    return std::holds_alternative<double>(cell) ? fmt::format("{}", std::get<double>(cell)) : "";
}

std::string millimetres_text(std::string_view column, double millimetres, Unit unit) {
    if (column.ends_with("length_mm") || column == "rest_mm") {
        return readable_text(Length::from_nm(std::llround(millimetres * 1e6)), unit);
    }
    const Unit total_unit = unit == Unit::in || unit == Unit::ft ? Unit::ft : Unit::m;
    const double total = millimetres * 1e6 / static_cast<double>(length_of(total_unit).nm());
    return fmt::format("{} {}", grouped_text(fmt::format("{:.2f}", total)), unit_name(total_unit));
}

std::string readable_cell(std::string_view column, const Cell& cell, const Context& context) {
    std::string text = plain_text(cell);
    const auto* number = std::get_if<double>(&cell);
    if (number != nullptr && (column.ends_with("_angle") || column.ends_with("_tilt"))) {
        return *number == 0 ? "" : text + "°";
    }
    if (number != nullptr) {
        return column.ends_with("_mm") ? millimetres_text(column, *number, context.unit)
                                       : fmt::format("{:.2f}", *number);
    }
    constexpr std::size_t day_size = 10;
    constexpr std::size_t clock_size = 8;
    if ((column == "at" || column == "due" || column.ends_with("_at")) && text.size() > day_size + clock_size) {
        const std::string wall = time_text(Timestamp{context.zone.wall(parse_time(text)).time_since_epoch()});
        return fmt::format("{} {}{}", wall.substr(0, day_size), wall.substr(day_size + 1, clock_size),
                           context.zone == TimeZone{} ? "Z" : "");
    }
    if (column == "late") {
        return text == "1" ? "yes" : "";
    }
    if (column == "is_remnant") {
        return text == "1" ? "yes" : "no";
    }
    const bool says_nothing = text == "0" && (column == "priority" || column == "scrap" || column == "surplus");
    return says_nothing || column == "event_number" ? "" : text;
}

bool is_numeric(const Rows& rows, std::size_t column) {
    return std::none_of(rows.rows.begin(), rows.rows.end(),
                        [column](const Row& row) { return std::holds_alternative<std::string>(row[column]); });
}

std::string csv_of(const Rows& batch) {
    Table table;
    table.rows.resize(batch.rows.size());
    for (std::size_t column = 0; column < batch.columns.size(); ++column) {
        table.columns.push_back({batch.columns[column], is_numeric(batch, column)});
        for (std::size_t row = 0; row < batch.rows.size(); ++row) {
            table.rows[row].push_back(plain_text(batch.rows[row][column]));
        }
    }
    return table_csv(table);
}

std::string json_of(const std::vector<std::string>& columns, const Row& row) {
    JsonWriter json;
    json.begin_object();
    for (std::size_t column = 0; column < columns.size(); ++column) {
        json.key(columns[column]);
        if (const auto* text = std::get_if<std::string>(&row[column])) {
            json.value(*text);
        } else {
            std::holds_alternative<std::monostate>(row[column]) ? json.null() : json.raw(plain_text(row[column]));
        }
    }
    return json.end_object().take();
}

}  // namespace

std::string rows_text(const Rows& rows, const Context& context, std::string_view indent) {
    Table table;
    table.rows.resize(rows.rows.size());
    for (std::size_t column = 0; column < rows.columns.size(); ++column) {
        const std::string& name = rows.columns[column];
        std::vector<std::string> cells;
        cells.reserve(rows.rows.size());
        for (const Row& row : rows.rows) {
            cells.push_back(readable_cell(name, row[column], context));
        }
        if (std::all_of(cells.begin(), cells.end(), [](const std::string& cell) { return cell.empty(); })) {
            continue;
        }
        table.columns.push_back({name.ends_with("_mm") ? name.substr(0, name.size() - 3) : name,
                                 name != "late" && is_numeric(rows, column)});
        for (std::size_t row = 0; row < cells.size(); ++row) {
            table.rows[row].push_back(std::move(cells[row]));
        }
    }
    return table_text(table, indent);
}

std::string RowExport::next(const Rows& batch) {
    if (format_ == ExportFormat::csv) {
        const std::string csv = csv_of(batch);
        return std::exchange(begun_, true) ? csv.substr(csv.find('\n') + 1) : csv;
    }
    std::string json;
    for (const Row& row : batch.rows) {
        json += (std::exchange(begun_, true) ? ",\n  " : "[\n  ") + json_of(batch.columns, row);
    }
    return json;
}

std::string RowExport::end() const {
    if (format_ == ExportFormat::csv) {
        return "";
    }
    return begun_ ? "\n]\n" : "[]\n";
}

}  // namespace cutplan::history

#include "adapters/cutlist/grids/number_format.hpp"
#include "adapters/cutlist/table/steps.hpp"
#include "adapters/cutlist/words/dates.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

using Dates = std::map<std::string, WrittenDate>;

/// The one order in which all of a column's dates can be read. The year comes first only if it has four digits.
std::optional<DateOrder> order_of_dates(ListTable& table, ListColumn& column, const Dates& dates) {
    if (!table.options.dates.empty()) {
        return table.options.dates == "dmy" ? DateOrder::dmy
                                            : (table.options.dates == "mdy" ? DateOrder::mdy : DateOrder::ymd);
    }
    const std::string header = plain_key(column.header);
    bool day_first = header.find("mmdd") == std::string::npos;
    bool month_first = header.find("ddmm") == std::string::npos;
    std::vector<Choice> choices;
    for (const auto& [text, date] : dates) {
        const std::optional<std::string> as_dmy = date.in(DateOrder::dmy);
        const std::optional<std::string> as_mdy = date.in(DateOrder::mdy);
        day_first = day_first && (as_dmy || !as_mdy);
        month_first = month_first && (as_mdy || !as_dmy);
        if (as_dmy && as_mdy && as_dmy != as_mdy && choices.empty()) {
            choices = {{"if " + in_quotes(text) + " is " + *as_dmy, {{"dates", "dmy"}}},
                       {"if it is " + *as_mdy, {{"dates", "mdy"}}}};
        }
    }
    if (day_first && month_first && !choices.empty()) {
        table.ask(column, "the day or the month may come first", choices);
        return std::nullopt;
    }
    return day_first || !month_first ? DateOrder::dmy : DateOrder::mdy;
}

void read_dues(ListTable& table, ListColumn& column, std::vector<CutListRow>& rows) {
    const std::vector<std::string> texts = table.texts_of(column, true);
    Dates dates;
    for (const std::string& text : texts) {
        if (!is_placeholder(text)) {
            // A workbook's date that has lost its format, from 2023 to 2050.
            const bool counts_days = text.size() == 5 && is_all_digits(text) && text > "45000" && text < "55000";
            dates.try_emplace(text, counts_days ? date_cell(text, false).text : text);
        }
    }
    const std::optional<DateOrder> order = order_of_dates(table, column, dates);
    for (std::size_t entry = 0; order && entry < texts.size(); ++entry) {
        if (const auto date = dates.find(texts[entry]); date != dates.end()) {
            rows[entry].due = date->second.in(*order).value_or("");
            if (rows[entry].due.empty()) {
                table.ask(*table.entries[entry].row, &column,
                          {.code = "invalid",
                           .question = in_quotes(texts[entry]) +
                                       " is not a date with day, month and year, written like the others",
                           .choices = {if_harmless(column, "to take the orders with no due date")}});
            }
        }
    }
}

std::optional<std::int64_t> priority_in(const std::string& text) {
    const std::string digits = text.substr(text.starts_with('-') ? 1 : 0);
    if (is_all_digits(digits) && digits.size() < 10) {
        return std::stoll(text);
    }
    if (means(text, Meaning::high) || means(text, Meaning::normal) || means(text, Meaning::low)) {
        return means(text, Meaning::high) ? 1 : (means(text, Meaning::low) ? -1 : 0);
    }
    const std::optional<bool> urgent = yes_or_no(text);
    return urgent ? std::optional<std::int64_t>{*urgent ? 1 : 0} : std::nullopt;
}

void read_priorities(ListTable& table, const ListColumn& column, std::vector<CutListRow>& rows) {
    const std::vector<std::string> texts = table.texts_of(column, true);
    for (std::size_t entry = 0; entry < texts.size(); ++entry) {
        rows[entry].priority = is_placeholder(texts[entry]) ? std::nullopt : priority_in(texts[entry]);
        if (!rows[entry].priority && !is_placeholder(texts[entry])) {
            table.ask(*table.entries[entry].row, &column,
                      {.code = "invalid",
                       .question = in_quotes(texts[entry]) + " is not a whole number, high, normal or low",
                       .choices = {if_harmless(column, "to take the orders with no priority")}});
        }
    }
    if (column.is_numeric() && !column.constant && column.least == 1) {
        table.warn(column, "a higher number goes first, so 1 is the least urgent here");
    }
}

}  // namespace

void read_order_terms(ListTable& table, std::vector<CutListRow>& rows) {
    if (ListColumn* const due = table.column(Field::due)) {
        read_dues(table, *due, rows);
    } else if (!table.purpose.overridden.contains(Field::due) && !table.flags.gives(Field::due)) {
        for (const ListColumn& column : table.columns) {
            if (column.name.is(Meaning::date) && column.reason == "by its header") {
                table.warn(column, "is not taken as the due date, unless it is named as the column for \"due\"");
            }
        }
    }
    if (const ListColumn* const priority = table.column(Field::priority)) {
        read_priorities(table, *priority, rows);
    }
}

}  // namespace cutplan

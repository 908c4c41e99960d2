#include "adapters/cutlist/settings.hpp"

#include <algorithm>
#include <array>

#include "core/model/input_error.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

using Options = CutListOptions;

constexpr std::array<ListOption, 17> all_list_options{{
    {"unit", "UNIT", "Unit of lengths that name none: mm (default), cm, m, in or ft"},
    {"column", "FIELD=NAME", "Which column holds a field, by header or number: length=Cut, quantity=3, ignore=Notes",
     nullptr, &Options::columns},
    {"decimal", "MARK", "The decimal mark: point or comma", &Options::decimal},
    {"separator", "CHAR", "What stands between cells: one character, tab, or fixed for aligned columns",
     &Options::separator},
    {"encoding", "NAME", "The text's encoding, such as windows-1250", &Options::encoding},
    {"rows", "FIRST-LAST", "The rows that hold the list, such as 5-40", &Options::rows},
    {"sheet", "SHEET", "The sheet of a workbook, by name or number", &Options::sheet},
    {"skip", "ROWS", "Rows to leave out: 7, 7-9, COLUMN=VALUE, no-length or no-quantity", nullptr, &Options::skip},
    {"keep", "ROWS", "Rows to cut, though they look like totals or bought parts: 7 or 7-9", nullptr, &Options::keep},
    {"headings", "material|count|notes", "What rows without a length say of the rows below them", &Options::headings},
    {"blanks", "above|none", "Whether an empty material or order is that of the row above", &Options::blanks},
    {"times", "N", "How many times the whole list is to be cut", &Options::times, nullptr, true, false},
    {"dates", "dmy|mdy|ymd", "The order of day, month and year in 03/04/27", &Options::dates, nullptr, true, false},
    {"square", "0|90", "The angle that the list gives a square cut", &Options::square, nullptr, true, false},
    {"price-per", "piece|m|ft", "What a price is for", &Options::price_per, nullptr, false},
    {"unpriced", "free|by-length", "What stock without a price costs, where other stock has one", &Options::unpriced,
     nullptr, false},
    {"uncounted", "one|unlimited", "How much there is of stock without a quantity", &Options::uncounted, nullptr,
     false},
}};

void require_listed_value(std::string_view choices, const std::string& value) {
    if (value.find('|') != std::string::npos ||
        ("|" + std::string{choices} + "|").find("|" + value + "|") == std::string::npos) {
        throw InputError{"invalid", "", in_quotes(value) + " is not one of " + std::string{choices}};
    }
}

bool names_same_field(const std::string& a, const std::string& b) {
    return a.substr(0, a.find('=')) == b.substr(0, b.find('='));
}

}  // namespace

std::span<const ListOption> list_options() {
    return all_list_options;
}

void apply_setting(CutListOptions& options, const ListSetting& setting) {
    const auto* const option = std::find_if(all_list_options.begin(), all_list_options.end(),
                                            [&](const ListOption& each) { return setting.name == each.name; });
    if (option == all_list_options.end()) {
        throw InputError{"invalid", "", in_quotes(setting.name) + " is not an option of cut lists"};
    }
    if (std::string_view{option->value_name}.find('|') != std::string_view::npos) {
        require_listed_value(option->value_name, setting.value);
    }
    if (option->many != nullptr) {
        (options.*option->many).push_back(setting.value);
    } else if (option->one != nullptr) {
        options.*option->one = setting.value;
    } else {
        options.unit = require_unit(setting.value);
    }
}

CutListOptions overridden(CutListOptions saved, const CutListOptions& given) {
    saved.unit = given.unit ? given.unit : saved.unit;
    for (const std::string& column : given.columns) {
        const bool adds = column.starts_with("ignore=") || column.starts_with("material=");
        std::erase_if(saved.columns, [&](const std::string& old) { return !adds && names_same_field(old, column); });
    }
    for (const ListOption& option : all_list_options) {
        if (option.many != nullptr) {
            std::vector<std::string>& values = saved.*option.many;
            values.insert(values.end(), (given.*option.many).begin(), (given.*option.many).end());
        } else if (option.one != nullptr && !(given.*option.one).empty()) {
            saved.*option.one = given.*option.one;
        }
    }
    return saved;
}

}  // namespace cutplan

#include "adapters/cutlist/table/layout_flags.hpp"

#include "adapters/cutlist/input_file.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/length_text.hpp"
#include "core/model/limits.hpp"

namespace cutplan {
namespace {

void parse_column_flag(const std::string& text, std::map<Field, std::vector<std::string>>& columns) {
    const std::size_t equals = text.find('=');
    const std::optional<Field> field = parse_field(text.substr(0, equals));
    const std::string name{trimmed(std::string_view{text}.substr(equals + 1))};
    if (!field || equals == std::string::npos || name.empty()) {
        std::string fields;
        for (const std::string& each : field_names()) {
            fields = joined(fields, each, ", ");
        }
        throw InputError{"invalid", "--column", in_quotes(text) + " is not FIELD=NAME; the fields are " + fields};
    }
    const bool repeated = columns.contains(*field) && columns[*field] == std::vector{name};
    if (columns.contains(*field) && !takes_several_columns(*field) && !repeated) {
        throw InputError{"invalid", "--column", field_name(*field) + " is given twice"};
    }
    std::vector<std::string>& names = columns[*field];
    if (name != "none" && !repeated) {
        names.push_back(name);
    }
}

/// `5-40`, `5-` or `5`.
RowRange parse_row_range(std::string_view text, const char* flag, const char* expected) {
    const std::size_t dash = text.find('-');
    const std::string_view last = text.substr(dash + 1);
    try {
        const std::int64_t first = parse_whole(text.substr(0, dash), 1, INT32_MAX);
        return {static_cast<std::size_t>(first),
                last.empty() ? std::string::npos : static_cast<std::size_t>(parse_whole(last, first, INT32_MAX))};
    } catch (const InputError&) {
        throw InputError{"invalid", flag, in_quotes(text) + " is not " + expected};
    }
}

}  // namespace

std::optional<std::size_t> column_number(const std::string& name) {
    return is_all_digits(name) && name.size() < 5 && std::stoul(name) > 0 ? std::optional{std::stoul(name) - 1}
                                                                          : std::nullopt;
}

LayoutFlags::LayoutFlags(const CutListOptions& options, ListOf list_kind)
    : kind{list_kind}, rows_given{!options.rows.empty()} {
    for (const std::string& text : options.columns) {
        parse_column_flag(text, columns);
    }
    if (rows_given) {
        rows = parse_row_range(options.rows, "--rows", "a range such as 5-40 or 5-");
    }
    for (const std::string& text : options.skip) {
        if (const std::size_t equals = text.find('='); equals != std::string::npos) {
            skipped_values.emplace_back(text.substr(0, equals), material_key(trimmed(text.substr(equals + 1))));
        } else if (text == "no-length" || text == "no-quantity") {
            (text == "no-length" ? skips_no_length : skips_no_quantity) = true;
        } else {
            skipped.push_back(parse_row_range(text, "--skip", "7, 7-9, COLUMN=VALUE, no-length or no-quantity"));
        }
    }
    for (const std::string& text : options.keep) {
        kept.push_back(parse_row_range(text, "--keep", "a row or a range such as 7-9"));
    }
    if (!options.times.empty()) {
        times = read_at("--times", [&] { return parse_whole(options.times, 1, limits::max_quantity); });
    }
}

std::optional<std::size_t> LayoutFlags::numbered_length() const {
    const auto given = columns.find(Field::length);
    return given == columns.end() || given->second.empty() ? std::nullopt : column_number(given->second.front());
}

}  // namespace cutplan

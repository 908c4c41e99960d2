#include "adapters/cutlist/table/grid_source.hpp"

#include <tuple>

#include "adapters/cutlist/grids/delimited.hpp"
#include "adapters/cutlist/grids/fixed_width.hpp"
#include "adapters/cutlist/table/header_search.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

constexpr std::size_t sample_bytes = std::size_t{1} << 16U;

char separator_flag(const std::string& text) {
    const char letter = text == "tab" || text == "\\t" ? '\t' : (text.size() == 1 ? text.front() : '\0');
    if (!is_separator(letter)) {
        throw InputError{"invalid", "--separator",
                         in_quotes(text) + " is not tab, fixed, a space, or one of , ; | : ^ ~ #"};
    }
    return letter;
}

/// The separator that gives the best header. On a tie the comma loses, as it may be part of a number.
char detect_separator(std::string_view text, const LayoutFlags& flags) {
    std::tuple<std::size_t, bool, std::size_t> best{};
    char found = '\t';
    for (const char separator : {'\t', ';', '|', ','}) {
        const Grid sample = split_delimited(text.substr(0, sample_bytes), separator);
        const HeaderMatch header = find_header(sample, flags);
        const std::size_t split_rows =
            std::count_if(sample.rows.begin(), sample.rows.end(), [](const GridRow& row) { return row.width > 1; });
        const bool header_splits = header.score > 0 && sample.rows[header.index].width > 1;
        // Under a header of one cell, commas can only be part of the numbers.
        const bool lone_column = header.score > 0 && !header_splits;
        const std::tuple rank{flags.numbered_length() ? 0 : header.score, header_splits, lone_column ? 0 : split_rows};
        if (rank > best) {
            best = rank;
            found = separator;
        }
    }
    return found;
}

/// Whether the text is better read as columns that are lined up with spaces.
bool is_fixed_width(std::string_view text, char separator, const LayoutFlags& flags) {
    const Grid split = split_delimited(text.substr(0, sample_bytes), separator);
    const HeaderMatch header = find_header(split, flags);
    const auto is_split = [](const GridRow& row) { return row.width > 1; };
    if (header.score > 0 ? is_split(split.rows[header.index])
                         : std::all_of(split.rows.begin(), split.rows.end(), is_split)) {
        return false;
    }
    const Grid lined_up = split_fixed_width(text.substr(0, sample_bytes));
    const HeaderMatch other = find_header(lined_up, flags);
    const auto columns = static_cast<std::size_t>(std::count_if(
        lined_up.rows.begin(), lined_up.rows.end(), [](const GridRow& row) { return row.filled_cells() > 1; }));
    if (other.score > 0 && !flags.numbered_length()) {
        return lined_up.rows[other.index].filled_cells() > 1 && other.score > header.score && columns > 1;
    }
    return columns * 2 > lined_up.rows.size() &&
           static_cast<std::size_t>(std::count_if(split.rows.begin(), split.rows.end(), is_split)) * 2 <
               split.rows.size() &&
           (header.score == 0 || flags.numbered_length() > 0);
}

std::string sheet_names(const std::vector<Grid*>& sheets) {
    std::string names;
    for (const Grid* sheet : sheets) {
        names += (names.empty() ? "" : ", ") + in_quotes(sheet->sheet);
    }
    return names;
}

Grid& named_sheet(std::vector<Grid>& sheets, const std::string& name) {
    std::vector<Grid*> all;
    Grid* numbered = nullptr;
    for (Grid& sheet : sheets) {
        if (ascii_lower(trimmed(sheet.sheet)) == ascii_lower(trimmed(name))) {
            return sheet;
        }
        all.push_back(&sheet);
        numbered = std::to_string(all.size()) == name ? &sheet : numbered;
    }
    if (numbered == nullptr) {
        throw InputError{"missing", "--sheet", "there is no sheet " + in_quotes(name) + ", only " + sheet_names(all)};
    }
    return *numbered;
}

/// The one visible sheet that holds a list. A sheet called Stock holds stock, not pieces.
Grid& only_list_sheet(std::vector<Grid>& sheets, const LayoutFlags& flags) {
    std::vector<Grid*> lists;
    std::vector<Grid*> fitting;
    Grid* fullest = &sheets.front();
    for (Grid& sheet : sheets) {
        if (sheet.hidden || sheet.rows.empty()) {
            continue;
        }
        fullest = fullest->hidden || sheet.rows.size() > fullest->rows.size() ? &sheet : fullest;
        const HeaderMatch header = find_header(sheet, flags);
        if (flags.numbered_length() || (header.score > 0 && header.index + 1 < sheet.rows.size())) {
            lists.push_back(&sheet);
            if (meanings_in(sheet.sheet).has(Meaning::stock) == (flags.kind == ListOf::stock)) {
                fitting.push_back(&sheet);
            }
        }
    }
    const std::vector<Grid*>& choice = fitting.empty() ? lists : fitting;
    if (choice.size() > 1) {
        Doubt doubt{.question = "has lists on the sheets " + sheet_names(choice) + ", and one is read at a time"};
        for (const Grid* sheet : choice) {
            doubt.choices.push_back({"", {{"sheet", sheet->sheet}}});
        }
        throw Doubted{std::move(doubt)};
    }
    return choice.empty() ? *fullest : *choice.front();
}

}  // namespace

Grid grid_of_text(std::string_view text, const CutListOptions& options, const LayoutFlags& flags) {
    if (!options.separator.empty()) {
        return options.separator == "fixed" ? split_fixed_width(text)
                                            : split_delimited(text, separator_flag(options.separator));
    }
    if (const std::optional<char> declared = declared_separator(text)) {
        return split_delimited(text, *declared);
    }
    const char separator = detect_separator(text, flags);
    return is_fixed_width(text, separator, flags) ? split_fixed_width(text) : split_delimited(text, separator);
}

std::string text_format(const Grid& grid) {
    switch (grid.separator) {
        case 0:
            return "aligned columns";
        case '\t':
            return "TSV";
        case ',':
            return "CSV";
        default:
            return "CSV with " + in_quotes({&grid.separator, 1});
    }
}

Grid chosen_sheet(std::vector<Grid> sheets, const CutListOptions& options, const LayoutFlags& flags,
                  std::vector<Fault>& warnings) {
    Grid& chosen = options.sheet.empty() ? only_list_sheet(sheets, flags) : named_sheet(sheets, options.sheet);
    for (const Grid& sheet : sheets) {
        if (&sheet != &chosen && options.sheet.empty() && !sheet.hidden && sheet.rows.size() > 1) {
            warnings.push_back({"sheet", "", "the other sheet " + in_quotes(sheet.sheet) + " is not read"});
        }
    }
    return std::move(chosen);
}

}  // namespace cutplan

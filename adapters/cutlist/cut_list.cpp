#include "adapters/cutlist/cut_list.hpp"

#include <algorithm>
#include <tuple>

#include "adapters/cutlist/delimited.hpp"
#include "adapters/cutlist/list_reader.hpp"
#include "adapters/cutlist/numbers.hpp"
#include "adapters/cutlist/workbook.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

char separator_flag(const std::string& text) {
    const char letter = text == "tab" || text == "\\t" ? '\t' : (text.size() == 1 ? text.front() : '\0');
    if (!is_separator(letter)) {
        throw InputError{"invalid", "--separator", in_quotes(text) + " is not tab, a space, or one of , ; | : ^ ~ #"};
    }
    return letter;
}

/// The separator that gives the best header. On a tie the comma loses, as it may be part of a number.
char detect_separator(std::string_view text, const LayoutFlags& flags) {
    constexpr std::size_t sample_bytes = std::size_t{1} << 18U;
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

Grid text_grid(const InputFile& file, const CutListOptions& options, const LayoutFlags& flags,
               std::vector<Fault>& warnings) {
    if (file.bytes.starts_with("\xD0\xCF\x11\xE0")) {
        throw InputError{"invalid", "", "is an old .xls workbook, or has a password; save it as plain .xlsx or CSV"};
    }
    std::string text = decoded_text({.bytes = file.bytes}, options.encoding, warnings);
    // Old programs end a file with Ctrl-Z, and pad it or its cells with zero bytes.
    text.erase(text.find_last_not_of(std::string_view{"\x1A\0", 2}) + 1);
    std::replace(text.begin(), text.end(), '\0', ' ');
    if (text.find_first_of("\x01\x02\x03\x04") < 64 || text.starts_with("%PDF")) {
        throw InputError{"invalid", "", "is not JSON, CSV, TSV or .xlsx"};
    }
    if (!options.separator.empty()) {
        return split_delimited(text, separator_flag(options.separator));
    }
    const std::optional<char> declared = declared_separator(text);
    return split_delimited(text, declared ? *declared : detect_separator(text, flags));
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
            if (names_stock(sheet.sheet) == (flags.kind == ListOf::stock)) {
                fitting.push_back(&sheet);
            }
        }
    }
    const std::vector<Grid*>& choice = fitting.empty() ? lists : fitting;
    if (choice.size() > 1) {
        throw InputError{"ambiguous", "",
                         "has lists on the sheets " + sheet_names(choice) + "; choose one with --sheet"};
    }
    return choice.empty() ? *fullest : *choice.front();
}

std::vector<Fault> placed_in(const std::string& source, std::vector<Fault> faults) {
    for (Fault& fault : faults) {
        fault.path = source + (fault.path.empty() ? "" : (fault.path.starts_with("--") ? ": " : " ")) + fault.path;
    }
    return faults;
}

}  // namespace

CutList read_cut_list(const InputFile& file, const CutListOptions& options, ListOf kind) {
    const LayoutFlags flags{options, kind};
    std::string source = file.name;
    try {
        std::vector<Fault> warnings;
        Grid grid;
        if (file.bytes.starts_with("PK\x03\x04")) {
            std::vector<Grid> sheets = read_workbook(file.bytes);
            grid =
                std::move(options.sheet.empty() ? only_list_sheet(sheets, flags) : named_sheet(sheets, options.sheet));
            source += sheets.size() > 1 ? " sheet " + in_quotes(grid.sheet) : "";
        } else {
            grid = text_grid(file, options, flags, warnings);
        }
        CutList list = read_grid(grid, options, flags);
        warnings.insert(warnings.end(), list.warnings.begin(), list.warnings.end());
        list.warnings = placed_in(source, std::move(warnings));
        return list;
    } catch (const InputError& error) {
        throw InputError{placed_in(source, error.faults())};
    }
}

}  // namespace cutplan

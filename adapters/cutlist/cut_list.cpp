#include "adapters/cutlist/cut_list.hpp"

#include <algorithm>

#include "adapters/cutlist/grids/open_document.hpp"
#include "adapters/cutlist/grids/workbook.hpp"
#include "adapters/cutlist/table/grid_source.hpp"
#include "adapters/cutlist/table/length_column.hpp"
#include "adapters/cutlist/table/list_reader.hpp"
#include "adapters/cutlist/trade/text_lines.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

/// Tells a file's format by its content, and has it read.
class FileReader {
public:
    FileReader(const CutListOptions& options, const ListPurpose& purpose, CutList& list)
        : options_{options}, purpose_{purpose}, flags_{options, purpose.kind}, list_{list} {}

    void read(const InputFile& file) {
        if (!file.parts.empty()) {
            read_part_files(file.parts);
        } else if (file.bytes.starts_with("PK\x03\x04")) {
            read_archive(file.bytes);
        } else if (is_bvbs(file.bytes)) {
            read_bending_records(file.bytes);
        } else {
            read_text(text_of(file.bytes));
        }
    }

private:
    std::string text_of(std::string_view bytes) {
        if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
            throw InputError{"invalid", "",
                             "is an old .xls workbook, or has a password; save it as plain .xlsx or CSV"};
        }
        DecodedText decoded = decode_text(bytes, options_.encoding);
        std::string& text = decoded.text;
        // Old programs end a file with Ctrl-Z, and pad it or its cells with zero bytes.
        text.erase(text.find_last_not_of(std::string_view{"\x1A\0", 2}) + 1);
        std::replace(text.begin(), text.end(), '\0', ' ');
        if (text.find_first_of("\x01\x02\x03\x04") < 64 || text.starts_with("%PDF")) {
            throw InputError{"invalid", "", "is not JSON, a table in text, .xlsx, .ods, DSTV, KISS or BVBS"};
        }
        if (decoded.guessed) {
            list_.account.warnings.push_back({"encoding", "", guess_warning(decoded)});
        }
        encoding_ = decoded.encoding;
        return std::move(text);
    }

    void read_text(const std::string& text) {
        if (is_dstv(text)) {
            list_.is_of_part_files = true;
            read_trade_format("DSTV", read_dstv(text));
        } else if (is_kiss(text)) {
            read_trade_format("KISS", read_kiss(text));
        } else if (is_bvbs(text)) {
            read_trade_format("BVBS", read_bvbs(text));
        } else {
            const Grid grid = grid_of_text(text, options_, flags_);
            list_.account.format = text_format(grid) + ", " + encoding_;
            read_grid(grid, options_, flags_, purpose_, list_);
        }
    }

    void read_bending_records(std::string_view bytes) {
        std::vector<TradePart> parts = read_bvbs(bytes);
        const std::string encoding = decode_text(bytes, options_.encoding).encoding;
        for (TradePart& part : parts) {
            for (std::string* text : {&part.mark, &part.grade}) {
                *text = find_invalid_utf8(*text) == std::string::npos
                            ? *text
                            : to_utf8(*text, encoding.substr(encoding.rfind(' ') + 1));
            }
        }
        read_trade_format("BVBS", parts);
    }

    void read_trade_format(const char* format, const std::vector<TradePart>& parts) {
        list_.account.format = format;
        if (purpose_.kind == ListOf::stock) {
            throw InputError{"invalid", "", std::string{"is a "} + format + " file, which holds parts and no stock"};
        }
        if (!options_.columns.empty() || !options_.rows.empty() || !options_.skip.empty()) {
            list_.account.warnings.push_back(
                {"format", "", "has no columns or rows to choose, so all its parts are read"});
        }
        read_parts(parts, flags_, purpose_, list_);
    }

    void read_part_files(const std::vector<InputFile>& files) {
        std::vector<TradePart> parts;
        std::set<std::string_view> contents;
        for (const InputFile& file : files) {
            const std::string name = file.name.substr(file.name.rfind('/') + 1);
            if (!contents.insert(file.bytes).second) {
                list_.account.left_out.push_back({0, in_quotes(file.name), "a copy of another file"});
                list_.account.warnings.push_back(
                    {"row", "file " + in_quotes(name), "is a copy of another, and is read once"});
                continue;
            }
            read_at("file " + in_quotes(name), [&] {
                const std::string text = decode_text(file.bytes, options_.encoding).text;
                if (!is_dstv(text)) {
                    throw InputError{"invalid", "", "is not DSTV: it does not start with ST"};
                }
                for (TradePart& part : read_dstv(text)) {
                    part.file = name;
                    parts.push_back(std::move(part));
                }
            });
            TextLines::require_few(parts.size());
        }
        list_.is_of_part_files = true;
        read_trade_format("DSTV", parts);
    }

    void read_archive(std::string_view bytes) {
        Archive archive{bytes};
        if (is_workbook(archive) || is_open_document(archive)) {
            list_.account.format = is_workbook(archive) ? ".xlsx" : ".ods";
            std::vector<Grid> sheets = is_workbook(archive) ? read_workbook(archive) : read_open_document(archive);
            const bool several = sheets.size() > 1;
            const Grid grid = chosen_sheet(std::move(sheets), options_, flags_, list_.account.warnings);
            list_.account.source += several ? " sheet " + in_quotes(grid.sheet) : "";
            read_grid(grid, options_, flags_, purpose_, list_);
            return;
        }
        std::vector<InputFile> files;
        for (const std::string& name : archive.names()) {
            if (is_dstv_name(name)) {
                TextLines::require_few(files.size() + 1);
                files.push_back({printable(name), archive.unpack(name)});
            } else if (list_.account.left_out.size() < limits::max_lines) {
                list_.account.left_out.push_back({0, in_quotes(name), "not a DSTV file"});
            }
        }
        if (files.empty()) {
            throw InputError{
                "invalid", "",
                "is a zip archive with neither a workbook nor DSTV files; unpack it, or save it as .xlsx or CSV"};
        }
        read_part_files(files);
    }

    const CutListOptions& options_;
    const ListPurpose& purpose_;
    LayoutFlags flags_;
    CutList& list_;
    std::string encoding_;
};

void unify_spellings(CutList& list) {
    std::map<std::string, std::string> first_spellings;
    std::set<std::string> reported;
    for (CutListRow& row : list.rows) {
        const std::string& first = first_spellings.try_emplace(material_key(row.material), row.material).first->second;
        if (first != row.material && reported.insert(row.material).second) {
            list.account.warnings.push_back(
                {"row", "row " + std::to_string(row.row),
                 "the material " + in_quotes(row.material) + " is taken as " + in_quotes(first)});
        }
        row.material = first;
    }
}

void check_materials(CutList& list) {
    const auto is_long = [](const CutListRow& row) { return row.material.size() > limits::max_id_bytes; };
    if (const auto row = std::find_if(list.rows.begin(), list.rows.end(), is_long); row != list.rows.end()) {
        throw InputError{"too_large", "row " + std::to_string(row->row),
                         "the limit for a material is " + std::to_string(limits::max_id_bytes) + " bytes"};
    }
    const auto is_unnamed = [](const CutListRow& row) { return row.material.empty(); };
    const auto unnamed = std::find_if(list.rows.begin(), list.rows.end(), is_unnamed);
    if (unnamed != list.rows.end() && !std::all_of(list.rows.begin(), list.rows.end(), is_unnamed)) {
        list.account.warnings.push_back({"row", "row " + std::to_string(unnamed->row),
                                         "names no material, and is not given that of any other row"});
    }
}

void make_ids_unique(CutList& list) {
    std::set<std::pair<std::string, std::string>> taken;
    std::vector<CutListRow*> unsettled;
    for (CutListRow& row : list.rows) {
        row.has_own_id = !row.id.empty();
        if (!row.has_own_id || !taken.emplace(row.order, row.id).second) {
            unsettled.push_back(&row);
        }
    }
    for (CutListRow* row : unsettled) {
        const std::string position = std::to_string(row - list.rows.data() + 1);
        const std::string stem = row->has_own_id && row->id.size() < 100 ? row->id + "#" + position : position;
        row->id = stem;
        for (int copy = 2; !taken.emplace(row->order, row->id).second; ++copy) {
            row->id = stem + "#" + std::to_string(copy);
        }
    }
}

}  // namespace

CutList read_cut_list(const InputFile& file, const CutListOptions& options, const ListPurpose& purpose) {
    CutList list{.account = {.source = file.name}};
    try {
        FileReader{options, purpose, list}.read(file);
        if (list.rows.empty() && list.account.doubts.empty()) {
            throw InputError{"missing", "", "has no rows with a length, or all are left out"};
        }
        if (list.rows.size() > limits::max_lines) {
            throw InputError{"too_large", "", "has more than the limit of 20,000 entries"};
        }
        unify_spellings(list);
        if (list.account.doubts.empty()) {
            check_materials(list);
        }
        make_ids_unique(list);
        count_materials(list);
    } catch (const InputError& error) {
        list.account.doubts.push_back(doubt_of(error));
    }
    for (Fault& warning : list.account.warnings) {
        warning.path = joined(list.account.source, warning.path);
    }
    return list;
}

void count_materials(CutList& list) {
    std::vector<MaterialAccount>& materials = list.account.materials;
    materials.clear();
    std::map<std::string_view, std::size_t> places;
    for (const CutListRow& row : list.rows) {
        const std::size_t place = places.try_emplace(row.material, materials.size()).first->second;
        materials.resize(places.size());
        materials[place] = {row.material, materials[place].lines + 1,
                            materials[place].pieces + row.quantity.value_or(0)};
    }
}

void doubt_assumed_millimetres(CutList& list, std::optional<Length> longest_stock) {
    const auto longest = std::max_element(list.rows.begin(), list.rows.end(),
                                          [](const CutListRow& a, const CutListRow& b) { return a.length < b.length; });
    if (!list.assumes_mm || longest == list.rows.end() || longest->length == Length{}) {
        return;
    }
    const auto are_multiples = [&](std::int64_t nanometres) {
        return std::all_of(list.rows.begin(), list.rows.end(),
                           [&](const CutListRow& row) { return row.length.nm() % nanometres == 0; });
    };
    const auto stock_is_above = [&](Count times) {
        return !longest_stock || *longest_stock >= longest->length * times;
    };
    // Pieces may be short, but not all so short that the shortest stock gives hundreds.
    const bool like_metres =
        longest->length < Length::from_mm(25) && stock_is_above(200) && (!are_multiples(1'000'000) || longest_stock);
    const bool like_inches = longest->length < Length::from_mm(500) && stock_is_above(20) && are_multiples(31'250) &&
                             !are_multiples(500'000);
    if (like_metres || like_inches) {
        list.account.doubts.push_back({.row = longest->row,
                                       .place = "row " + std::to_string(longest->row),
                                       .question = "the longest length is " + decimal_text(longest->length, Unit::mm) +
                                                   ", with no unit, which is hardly in millimetres",
                                       .choices = like_metres ? unit_choices({Unit::m, Unit::ft, Unit::in, Unit::mm})
                                                              : unit_choices({Unit::in, Unit::cm, Unit::mm})});
    }
}

}  // namespace cutplan

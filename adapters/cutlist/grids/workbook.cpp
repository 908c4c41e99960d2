#include "adapters/cutlist/grids/workbook.hpp"

#include <algorithm>
#include <filesystem>
#include <map>

#include "adapters/cutlist/grids/workbook_cells.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

/// From `C12`. Both count from 1, and are 0 where absent.
struct CellAddress {
    std::size_t column = 0;
    std::size_t row = 0;

    explicit CellAddress(std::string_view text) {
        for (const char letter : ascii_lower(text.substr(0, 12))) {
            if (letter >= 'a' && letter <= 'z') {
                column = column * 26 + static_cast<std::size_t>(letter - 'a' + 1);
            } else if (letter >= '0' && letter <= '9') {
                row = row * 10 + static_cast<std::size_t>(letter - '0');
            }
        }
    }
};

std::string target_of(pugi::xml_node link, const std::filesystem::path& folder) {
    std::string target = link.attribute("Target").value();
    std::replace(target.begin(), target.end(), '\\', '/');
    return ("/" / folder / target).lexically_normal().relative_path().string();
}

std::string workbook_part(Archive& archive) {
    pugi::xml_document document;
    if (archive.has("_rels/.rels")) {
        for (const pugi::xml_node link : children_named(archive.load("_rels/.rels", document), "Relationship")) {
            if (std::string_view{link.attribute("Type").value()}.ends_with("/officeDocument")) {
                return target_of(link, "");
            }
        }
    }
    return "xl/workbook.xml";
}

class WorkbookReader {
public:
    explicit WorkbookReader(Archive& archive) : archive_{archive}, book_{workbook_part(archive)} {}

    std::vector<Grid> read() {
        const std::map<std::string, std::string> parts = follow_relationships();
        pugi::xml_document document;
        std::vector<Grid> sheets;
        const pugi::xml_node book = archive_.load(book_.string(), document);
        cells_.add_settings(book);
        for (const pugi::xml_node sheet : children_named(child_named(book, "sheets"), "sheet")) {
            const auto id = sheet.find_attribute([](pugi::xml_attribute each) { return has_name(each.name(), "id"); });
            if (const auto part = parts.find(id.value()); part != parts.end()) {
                Grid& grid = sheets.emplace_back(read_sheet(part->second));
                grid.sheet = sheet.attribute("name").as_string("?");
                grid.hidden = std::string_view{sheet.attribute("state").as_string("visible")} != "visible";
            }
            if (sheets.size() > GridBudget::max_sheets) {
                refuse_workbook("it has more than the limit of " + std::to_string(GridBudget::max_sheets) + " sheets");
            }
        }
        if (sheets.empty()) {
            refuse_workbook("it has no sheet");
        }
        return sheets;
    }

private:
    /// Reads what the sheets share, and gives each sheet's part by its id.
    std::map<std::string, std::string> follow_relationships() {
        std::map<std::string, std::string> sheets;
        std::map<std::string, std::string> shared;
        pugi::xml_document document;
        const std::string links = (book_.parent_path() / "_rels" / book_.filename()).string() + ".rels";
        for (const pugi::xml_node link : children_named(archive_.load(links, document), "Relationship")) {
            const std::string type = link.attribute("Type").value();
            const std::string kind = type.substr(type.rfind('/') + 1);
            (kind == "worksheet" ? sheets[link.attribute("Id").value()] : shared[kind]) =
                target_of(link, book_.parent_path());
        }
        const std::string strings = shared.try_emplace("sharedStrings", "xl/sharedStrings.xml").first->second;
        if (archive_.has(strings)) {
            cells_.add_strings(archive_.load(strings, document));
        }
        if (archive_.has(shared["styles"])) {
            cells_.add_styles(archive_.load(shared["styles"], document));
        }
        return sheets;
    }

    Grid read_sheet(const std::string& part) {
        pugi::xml_document document;
        const pugi::xml_node sheet = archive_.load(part, document);
        Grid grid;
        std::size_t number = 0;
        for (const pugi::xml_node element : children_named(child_named(sheet, "sheetData"), "row")) {
            number = std::max<std::size_t>(element.attribute("r").as_uint(), number + 1);
            GridRow row{.number = number, .hidden = element.attribute("hidden").as_bool()};
            std::size_t column = 0;
            for (const pugi::xml_node cell : children_named(element, "c")) {
                column = std::max(CellAddress{cell.attribute("r").value()}.column, column + 1);
                budget_.put(row, column - 1, cells_.read(cell));
            }
            budget_.add_row(grid, std::move(row));
        }
        for (const pugi::xml_node merged : children_named(child_named(sheet, "mergeCells"), "mergeCell")) {
            fill_down(grid, merged.attribute("ref").value());
        }
        return grid;
    }

    /// A material that is merged over several rows is that of each. A number may be meant for all of them together,
    /// so it is not handed down, and the rows without one are refused.
    void fill_down(Grid& grid, std::string_view range) {
        const CellAddress top{range.substr(0, range.find(':'))};
        const CellAddress bottom{range.substr(range.find(':') + 1)};
        const auto first = std::partition_point(grid.rows.begin(), grid.rows.end(),
                                                [&](const GridRow& row) { return row.number < top.row; });
        if (first == grid.rows.end() || first->number != top.row ||
            first->at(top.column - 1).kind != Cell::Kind::text) {
            return;
        }
        for (auto row = first + 1; row != grid.rows.end() && row->number <= bottom.row; ++row) {
            budget_.spend(1, 0);
            budget_.put(*row, top.column - 1, first->at(top.column - 1));
        }
    }

    Archive& archive_;
    std::filesystem::path book_;
    WorkbookCells cells_;
    GridBudget budget_;
};

}  // namespace

bool is_workbook(const Archive& archive) {
    return archive.has("_rels/.rels") || archive.has("xl/workbook.xml");
}

std::vector<Grid> read_workbook(Archive& archive) {
    if (archive.has("xl/workbook.bin") || archive.has("word/document.xml")) {
        refuse_workbook("it is another kind of file (.xlsb or .docx); save it as .xlsx or CSV");
    }
    return WorkbookReader{archive}.read();
}

}  // namespace cutplan

#include "adapters/cutlist/list_reader.hpp"

#include <functional>

#include "adapters/cutlist/length_column.hpp"
#include "adapters/cutlist/row_sorter.hpp"
#include "adapters/cutlist/spelling.hpp"
#include "core/model/length_text.hpp"
#include "core/model/limits.hpp"

namespace cutplan {
namespace {

constexpr std::size_t most_row_faults = 20;

class ListReader {
public:
    ListReader(const Grid& grid, const CutListOptions& options, const LayoutFlags& flags)
        : kind_{flags.kind},
          style_{options.decimal, grid.separator},
          layout_{grid, flags, list_.warnings},
          lengths_{layout_, style_, options.unit},
          sorter_{layout_, style_, grid.separator, flags.rows_given, list_.warnings} {}

    CutList read() {
        for (const GridRow& row : layout_.body) {
            for (const Field field : {Field::length, Field::quantity, Field::cost}) {
                style_.learn_from(layout_.cell(row, field));
            }
        }
        read_rows();
        if (list_.rows.empty()) {
            throw InputError{"missing", "", "has no rows with a length, or all are switched off"};
        }
        lengths_.finish(list_);
        name_materials();
        make_ids_unique();
        if (const auto hidden = std::find_if(entries_.begin(), entries_.end(), std::mem_fn(&GridRow::hidden));
            hidden != entries_.end()) {
            list_.warnings.push_back(
                {"row", row_name(**hidden), "is hidden in the sheet; hidden rows count like others"});
        }
        return std::move(list_);
    }

private:
    void read_rows() {
        const std::size_t limit = kind_ == ListOf::pieces ? limits::max_lines : limits::max_stock_entries;
        std::vector<Fault> faults;
        for (const GridRow& row : layout_.body) {
            try {
                if (faults.size() < most_row_faults && sorter_.is_entry(row)) {
                    list_.rows.push_back(read_row(row));
                    entries_.push_back(&row);
                }
            } catch (const InputError& error) {
                // One flag settles every doubt of a kind, so once is enough.
                const Fault& fault = error.faults().front();
                if (fault.code != "ambiguous" || faults.empty() || faults.back().code != fault.code) {
                    faults.push_back(fault);
                }
            }
            if (list_.rows.size() > limit) {
                throw InputError{"too_large", "",
                                 "has more than the limit of " + grouped_text(std::to_string(limit)) + " entries"};
            }
        }
        if (!faults.empty()) {
            throw InputError{std::move(faults)};
        }
    }

    /// Gives nothing for an empty cell, and puts the cell's place on a fault.
    template <class Parse>
    auto parsed(const GridRow& row, Field field, Parse parse) -> std::optional<decltype(parse(Cell{}))> {
        const Cell& cell = layout_.cell(row, field);
        try {
            return cell.text.empty() ? std::nullopt : std::optional{parse(cell)};
        } catch (const InputError& error) {
            throw InputError{error.faults().front().code, layout_.place(row, field), error.what()};
        }
    }

    std::optional<Count> count(const GridRow& row, Field field, Count least) {
        return parsed(row, field, [&](const Cell& cell) {
            return parse_whole(style_.quantity(cell), least, limits::max_quantity);
        });
    }

    CutListRow read_row(const GridRow& row) {
        const auto name = [&](Field field) {
            return parsed(row, field, [](const Cell& cell) { return parse_id(printable(cell.text)); }).value_or("");
        };
        const bool pieces = kind_ == ListOf::pieces;
        const std::optional<Length> length =
            parsed(row, Field::length, [&](const Cell&) { return lengths_.read(row); });
        const std::optional<Count> quantity = count(row, Field::quantity, pieces ? 1 : 0);
        if (!length || (!quantity && pieces && layout_.has(Field::quantity))) {
            throw InputError{"missing", layout_.place(row, length ? Field::quantity : Field::length), "is empty"};
        }
        return {
            .row = row.number,
            .id = name(Field::id),
            .length = *length,
            .quantity = pieces ? quantity.value_or(1) : quantity,
            .max_quantity = count(row, Field::max_quantity, quantity.value_or(1)),
            .cost = parsed(row, Field::cost, [&](const Cell& cell) { return parse_cost(style_.cost(cell)); }),
            .label = parsed(row, Field::label, [](const Cell& cell) { return parse_label(cell.text); }).value_or(""),
            .order = name(Field::order)};
    }

    /// Whether rows that are of one material so far differ in this column.
    [[nodiscard]] bool splits_a_material(std::size_t column) const {
        std::map<std::string, std::string> seen;
        for (std::size_t index = 0; index < entries_.size(); ++index) {
            const std::string text = material_key(entries_[index]->at(column).text);
            if (seen.try_emplace(material_key(list_.rows[index].material), text).first->second != text) {
                return true;
            }
        }
        return false;
    }

    void add_to_materials(std::size_t column) {
        for (std::size_t index = 0; index < entries_.size(); ++index) {
            std::string& material = list_.rows[index].material;
            const std::string more = printable(entries_[index]->at(column).text);
            material.append(material.empty() || more.empty() ? "" : " ").append(more);
            if (material.size() > limits::max_id_bytes) {
                throw InputError{"too_large", row_name(*entries_[index]) + ", " + layout_.column_name(column),
                                 "the limit for a material is " + std::to_string(limits::max_id_bytes) + " bytes"};
            }
        }
    }

    void unify_spellings() {
        std::map<std::string, std::string> first_spellings;
        std::set<std::string> reported;
        for (CutListRow& row : list_.rows) {
            const std::string& first =
                first_spellings.try_emplace(material_key(row.material), row.material).first->second;
            if (first != row.material && reported.insert(row.material).second) {
                list_.warnings.push_back(
                    {"row", "row " + std::to_string(row.row),
                     "the material " + in_quotes(row.material) + " is taken as " + in_quotes(first)});
            }
            row.material = first;
        }
    }

    void name_materials() {
        bool named = false;
        for (const auto& [field, columns] : layout_.columns) {
            for (const std::size_t column : columns) {
                if (field == Field::material || (field == Field::profile && (!named || splits_a_material(column)))) {
                    add_to_materials(column);
                    named = true;
                } else if (field == Field::dimension && splits_a_material(column)) {
                    list_.warnings.push_back({"column", layout_.column_name(column),
                                              "differs between rows that may share stock; --column material=" +
                                                  std::to_string(column + 1) + " keeps them apart"});
                }
            }
        }
        unify_spellings();
        const auto is_unnamed = [](const CutListRow& row) { return row.material.empty(); };
        const auto unnamed = std::find_if(list_.rows.begin(), list_.rows.end(), is_unnamed);
        if (unnamed != list_.rows.end() && !std::all_of(list_.rows.begin(), list_.rows.end(), is_unnamed)) {
            list_.warnings.push_back({"row", "row " + std::to_string(unnamed->row),
                                      "names no material, and is not given that of any other row"});
        }
    }

    void make_ids_unique() {
        std::set<std::pair<std::string, std::string>> taken;
        std::vector<CutListRow*> unsettled;
        for (CutListRow& row : list_.rows) {
            row.has_own_id = !row.id.empty();
            if (!row.has_own_id || !taken.emplace(row.order, row.id).second) {
                unsettled.push_back(&row);
            }
        }
        for (CutListRow* row : unsettled) {
            const std::string position = std::to_string(row - list_.rows.data() + 1);
            const std::string stem = row->has_own_id && row->id.size() < 100 ? row->id + "#" + position : position;
            row->id = stem;
            for (int copy = 2; !taken.emplace(row->order, row->id).second; ++copy) {
                row->id = stem + "#" + std::to_string(copy);
            }
        }
    }

    ListOf kind_;
    CutList list_;
    NumberStyle style_;
    Layout layout_;
    LengthColumn lengths_;
    RowSorter sorter_;
    /// The grid's row for each of the list's.
    std::vector<const GridRow*> entries_;
};

}  // namespace

CutList read_grid(const Grid& grid, const CutListOptions& options, const LayoutFlags& flags) {
    return ListReader{grid, options, flags}.read();
}

}  // namespace cutplan

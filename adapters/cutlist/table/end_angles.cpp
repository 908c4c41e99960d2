#include <algorithm>
#include <cmath>

#include "adapters/cutlist/table/steps.hpp"
#include "adapters/cutlist/words/angle_text.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/ends_text.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

constexpr double steepest = 80;

class AngleReader {
public:
    AngleReader(ListTable& table, const AnglePlane& plane) : table_{table}, plane_{plane} {
        for (const Field field : {plane.both, plane.start, plane.end}) {
            if (ListColumn* const column = table.column(field)) {
                read_column(*column, field);
            }
        }
    }

    void put_into(std::vector<CutListRow>& rows) {
        const std::optional<bool> from_axis = columns_.empty() ? std::nullopt : is_square_90();
        for (std::size_t entry = 0; from_axis && entry < rows.size(); ++entry) {
            for (const Written& written : columns_) {
                const std::vector<double>& angles = written.angles[entry];
                if (!angles.empty() && written.field != plane_.end) {
                    rows[entry].ends.*plane_.of_start = from_square(angles.front(), *from_axis, entry, *written.column);
                }
                if (!angles.empty() && written.field != plane_.start) {
                    rows[entry].ends.*plane_.of_end = from_square(angles.back(), *from_axis, entry, *written.column);
                }
            }
        }
    }

private:
    struct Written {
        ListColumn* column;
        Field field;
        /// For each entry.
        std::vector<std::vector<double>> angles{};
    };

    void read_column(ListColumn& column, Field field) {
        Written& written = columns_.emplace_back(Written{&column, field});
        std::optional<std::size_t> lone;
        bool has_pairs = false;
        for (const std::string& text : table_.texts_of(column)) {
            const std::size_t entry = written.angles.size();
            const std::optional<std::vector<double>> angles = angles_in(text);
            if (!angles || (angles->size() == 2 && field != plane_.both)) {
                refuse(entry, column, in_quotes(text) + " is not an angle in degrees");
            }
            const std::vector<double>& figures = written.angles.emplace_back(angles.value_or(std::vector<double>{}));
            std::for_each(figures.begin(), figures.end(), [&](double angle) { sizes_.insert(std::abs(angle)); });
            has_pairs = has_pairs || figures.size() == 2;
            if (!lone && figures.size() == 1 && figures.front() != 0 && std::abs(figures.front()) != 90) {
                lone = entry;
            }
        }
        if (field != plane_.both || !lone || table_.flags.gives(plane_.both)) {
            return;
        }
        if (has_pairs) {
            table_.ask(*table_.entries[*lone].row, &column,
                       {.question = "has one angle, where other rows have two; write both",
                        .choices = {{"if it is that of both ends", {column.as(plane_.both)}}}});
        } else {
            table_.warn(column,
                        "has one angle for each piece, which is taken for both its ends; if it is for one, name it as "
                        "the column for " +
                            in_quotes(field_name(plane_.start)));
        }
    }

    /// 45 is the same either way, and nobody cuts within 10 degrees of the bar's own line.
    std::optional<bool> is_square_90() {
        if (!table_.options.square.empty()) {
            return table_.options.square == "90";
        }
        const auto differs = [](double size) { return size != 0 && size != 45 && size != 90 && size != 135; };
        const auto odd = std::find_if(sizes_.begin(), sizes_.end(), differs);
        const bool from_axis = !sizes_.empty() && *sizes_.rbegin() > steepest;
        const bool from_square = !sizes_.empty() && *sizes_.begin() < 90 - steepest;
        if (odd == sizes_.end() || from_axis != from_square) {
            return from_axis;
        }
        const auto degrees = [](double angle) { return std::to_string(std::lround(angle)) + "°"; };
        table_.ask(*columns_.front().column, "the angles do not say whether a square cut is 0 or 90",
                   {{"if " + degrees(*odd) + " is that far from square", {{"square", "0"}}},
                    {"if it is " + degrees(std::abs(90 - *odd)) + " from square", {{"square", "90"}}}});
        return std::nullopt;
    }

    /// Where square is 90, a 0 stands for no angle at all.
    Angle from_square(double written, bool from_axis, std::size_t entry, const ListColumn& column) {
        const double angle = from_axis && written != 0 ? std::copysign(1, written) * (90 - std::abs(written)) : written;
        if (std::abs(written) == 90 || angle == 0) {
            return {};
        }
        if (std::abs(angle) > steepest) {
            refuse(entry, column,
                   in_quotes(table_.entries[entry].row->at(column.index).text) + " is more than 80° from square");
            return {};
        }
        return angle_of(angle);
    }

    void refuse(std::size_t entry, const ListColumn& column, const std::string& question) {
        table_.ask(*table_.entries[entry].row, &column, {.code = "invalid", .question = question});
    }

    ListTable& table_;
    AnglePlane plane_;
    std::vector<Written> columns_;
    std::set<double> sizes_;
};

void keep_end_notes(const ListTable& table, const ListColumn& column, std::vector<CutListRow>& rows) {
    const std::vector<std::string> texts = table.texts_of(column);
    for (std::size_t entry = 0; entry < texts.size(); ++entry) {
        const std::optional<std::vector<double>> angles = angles_in(texts[entry]);
        const auto is_square = [](double angle) { return angle == 0 || std::abs(angle) == 90; };
        if (!angles || !std::all_of(angles->begin(), angles->end(), is_square)) {
            rows[entry].profile.depth = Length{};
            rows[entry].label =
                within_label_limit(joined(rows[entry].label, joined(column.header, texts[entry]), ", "));
        }
    }
}

void read_turns(ListTable& table, const ListColumn& column, std::vector<CutListRow>& rows) {
    const std::vector<std::string> texts = table.texts_of(column);
    for (std::size_t entry = 0; entry < texts.size(); ++entry) {
        const std::string turn = ascii_lower(texts[entry]);
        if (is_among(turn, "none roll swap spin any")) {
            rows[entry].profile.turn = parse_turn(turn);
        } else if (!is_placeholder(turn)) {
            table.ask(*table.entries[entry].row, &column,
                      {.code = "invalid",
                       .question = in_quotes(texts[entry]) + " is not one of none, roll, swap, spin and any",
                       .choices = {if_harmless(column)}});
        }
    }
}

}  // namespace

void read_angles(ListTable& table, std::vector<CutListRow>& rows) {
    AngleReader{table, mitre_plane}.put_into(rows);
    AngleReader{table, tilt_plane}.put_into(rows);
    for (const ListColumn* column : table.columns_of(Field::end_note)) {
        keep_end_notes(table, *column, rows);
    }
    if (const ListColumn* const turn = table.column(Field::turn)) {
        read_turns(table, *turn, rows);
    }
}

}  // namespace cutplan

#include <algorithm>
#include <cmath>

#include "adapters/cutlist/columns/other_columns.hpp"
#include "adapters/cutlist/table/steps.hpp"
#include "adapters/cutlist/words/angle_text.hpp"
#include "adapters/cutlist/words/sections.hpp"
#include "adapters/cutlist/words/spelling.hpp"

namespace cutplan {
namespace {

bool is_usual_angle(double angle) {
    const double size = std::abs(angle);
    return size == 0 || size == 22.5 || size == 30 || size == 45 || size == 60 || size == 67.5 || size == 90 ||
           size == 135;
}

bool has_header_word(const ListColumn& column, std::string_view among) {
    const std::vector<std::string> words = plain_words(column.header);
    return std::any_of(words.begin(), words.end(), [&](const std::string& word) {
        return is_among(word, among) || is_among(word.substr(0, word.find_last_not_of("0123456789") + 1), among);
    });
}

/// What the entries of a column hold, if taken as angles.
struct AngleValues {
    AngleValues(const ListTable& table, const ListColumn& column) {
        std::set<std::string_view> texts;
        for (const ListEntry& entry : table.entries) {
            texts.insert(entry.row->at(column.index).text);
        }
        for (const std::string_view text : texts) {
            const std::optional<std::vector<double>> angles = angles_in(text);
            all_read = all_read && angles;
            has_sign = has_sign || text.find("°") != std::string_view::npos;
            has_by = has_by || text.find_first_of("xX*") != std::string_view::npos ||
                     text.find("×") != std::string_view::npos;
            has_pairs = has_pairs || (angles && angles->size() == 2);
            for (const double angle : angles.value_or(std::vector<double>{})) {
                all_usual = all_usual && is_usual_angle(angle);
                any_slanted = any_slanted || (angle != 0 && std::abs(angle) != 90);
                has_45 = has_45 || std::abs(angle) == 45;
            }
        }
    }

    bool all_read = true;
    bool all_usual = true;
    bool any_slanted = false;
    bool has_45 = false;
    bool has_sign = false;
    bool has_by = false;
    bool has_pairs = false;
};

bool is_angle_column(const ListTable& table, const ListColumn& column) {
    const HeaderName& name = column.name;
    if (name.says_any({Meaning::size, Meaning::profile, Meaning::length, Meaning::quantity, Meaning::work,
                       Meaning::width, Meaning::thickness, Meaning::diameter, Meaning::mass})) {
        return false;
    }
    const bool is_headed = name.says(Meaning::angle) || column.header.find("°") != std::string::npos;
    const bool of_an_end =
        (name.says_any({Meaning::cut, Meaning::place}) || has_header_word(column, "end ends start α β")) &&
        !name.unit && !has_header_word(column, "w h t b d");
    const std::string& first = table.entries.front().row->at(column.index).text;
    if (!is_headed && !angles_in(first)) {
        return false;
    }
    const AngleValues values{table, column};
    if (is_headed) {
        // `Angle` may head the sizes of angle iron.
        return !values.has_by || (values.all_read && values.all_usual);
    }
    return values.all_read &&
           (values.has_sign || (values.all_usual && !values.has_by && (values.has_45 || column.most == 90) &&
                                (of_an_end || (values.has_pairs && !name.words.fits_a_header()))));
}

void use_as_ends(ListTable& table, const AnglePlane& plane, std::vector<ListColumn*> columns) {
    const auto is_of_end = [](const ListColumn* column) {
        return has_header_word(*column, "right rh r rechts re droite der derecha dx ende fin fine eind") ||
               is_among(column->name.key, "endangle angleend endmitre endmiter endcut");
    };
    const auto is_of_start = [](const ListColumn* column) {
        return has_header_word(*column, "left lh l links li gauche izq izquierda sx start anfang debut inicio begin 1");
    };
    if (columns.size() == 2 && is_of_end(columns[0]) && !is_of_end(columns[1])) {
        std::swap(columns[0], columns[1]);
    }
    if (columns.size() == 2) {
        table.use(*columns[0], plane.start);
        table.use(*columns[1], plane.end);
    } else if (table.flags.gives(plane.start) || table.flags.gives(plane.end)) {
        table.use(*columns[0], table.flags.gives(plane.start) ? plane.end : plane.start);
    } else if (!AngleValues{table, *columns[0]}.has_pairs && (is_of_start(columns[0]) || is_of_end(columns[0]))) {
        table.use(*columns[0], is_of_start(columns[0]) ? plane.start : plane.end);
    } else {
        table.use(*columns[0], plane.both);
    }
}

Choice as_end_note(const ListColumn& column) {
    return {"to put it on the label, and not nest such pieces", {column.as(Field::end_note)}};
}

/// A plane has two ends, in one column or two.
void use_for_plane(ListTable& table, const AnglePlane& plane, std::vector<ListColumn*> columns) {
    const bool has_one = table.flags.gives(plane.start) || table.flags.gives(plane.end);
    const bool has_both =
        table.flags.gives(plane.both) || (table.flags.gives(plane.start) && table.flags.gives(plane.end));
    const bool in_pairs = !columns.empty() && AngleValues{table, *columns.front()}.has_pairs;
    const std::size_t wanted = std::min<std::size_t>(columns.size(), has_both ? 0 : (has_one || in_pairs ? 1 : 2));
    for (std::size_t index = wanted; index < columns.size(); ++index) {
        ListColumn& column = *columns[index];
        const AngleValues values{table, column};
        std::vector<Choice> choices{as_end_note(column), if_harmless(column)};
        if (plane.both != tilt_plane.both && index < wanted + 2) {
            const Field tilt =
                values.has_pairs ? Field::tilts : (index == wanted ? Field::start_tilt : Field::end_tilt);
            choices.insert(choices.begin(), {"if it is in the second plane", {column.as(tilt)}});
        }
        if (values.any_slanted) {
            table.ask(column, "holds more angles than a piece has ends", choices);
        } else {
            column.reason = "square cuts";
        }
    }
    columns.resize(wanted);
    if (!columns.empty()) {
        use_as_ends(table, plane, columns);
    }
}

void choose_depth_and_turn(ListTable& table) {
    for (ListColumn* column : table.open_columns()) {
        if (!table.flags.gives(Field::depth) && table.column(Field::depth) == nullptr && column->is_numeric() &&
            is_among(column->name.key, "depth profiledepth profileheight profilhohe profilhoehe hauteurprofil")) {
            table.use(*column, Field::depth);
        } else if (!table.flags.gives(Field::turn) && column->name.key == "turn") {
            table.use(*column, Field::turn);
        }
    }
}

}  // namespace

bool could_be_angles(const ListColumn& column) {
    return column.is_numeric() && !column.name.unit && column.most >= 22.5 &&
           std::all_of(column.figures.begin(), column.figures.end(), is_usual_angle);
}

void choose_angle_columns(ListTable& table) {
    std::vector<ListColumn*> ends;
    std::vector<ListColumn*> others;
    for (ListColumn& column : table.columns) {
        const bool is_blank = column.reason == "empty" && column.name.says(Meaning::angle);
        if (!table.of_pieces() || (!column.is_open() && !is_blank) || !is_angle_column(table, column)) {
            continue;
        }
        const AngleValues values{table, column};
        if (!values.all_read || has_header_word(column, "direction rotation orientation richtung drehung")) {
            if (values.any_slanted || !values.all_read || column.most > 0) {
                table.ask(column, "speaks of angles, but is not the angle of an end in degrees",
                          {as_end_note(column), if_harmless(column)});
            }
        } else {
            (has_header_word(column, "flange flansch flens aile ala bevel tilt neigung") ? others : ends)
                .push_back(&column);
        }
    }
    const bool given = table.flags.gives(Field::angles) || table.flags.gives(Field::start_angle) ||
                       table.flags.gives(Field::end_angle);
    if (ends.empty() && !given) {
        std::swap(ends, others);
    }
    use_for_plane(table, mitre_plane, ends);
    use_for_plane(table, tilt_plane, others);
    if (!ends.empty() || given) {
        choose_depth_and_turn(table);
    }
}

}  // namespace cutplan

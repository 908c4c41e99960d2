#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "adapters/cutlist/words/lexicon.hpp"
#include "core/model/length.hpp"

// What headers and cells say, going by their words alone.
namespace cutplan {

enum class ListOf { pieces, stock };

/// What a column can be used as.
enum class Field {
    length,
    quantity,
    max_quantity,
    min_quantity,
    cost,
    id,
    label,
    material,
    order,
    unit,
    enabled,
    disabled,
    due,
    priority,
    customer,
    heat,
    location,
    start_angle,
    end_angle,
    /// Of both ends: `45/90`, or one figure for both.
    angles,
    /// The same three in the second plane.
    start_tilt,
    end_tilt,
    tilts,
    depth,
    turn,
    /// Is added to the length: inches beside feet, an allowance.
    add,
    multiplier,
    /// Is added to the quantity: left and right hands, spares.
    extra_quantity,
    /// Is taken off the quantity.
    made,
    /// Gives the quantity, when divided by the length.
    total_length,
    /// Holds quantities of the material that its header names.
    sizes,
    /// The size in its text is part of the material.
    section,
    /// Says more of the ends than angles can. It goes on the label, and keeps the piece from nesting.
    end_note,
    ignore,
};

/// For `--column FIELD=`.
std::string field_name(Field field);
std::vector<std::string> field_names();
std::optional<Field> parse_field(std::string_view name);
bool takes_several_columns(Field field);

/// How well a header names a field.
enum class Fit { none, weak, among_other_words, exact };

/// A header such as `Länge (mm)`, taken apart.
struct HeaderName {
    explicit HeaderName(std::string_view written);

    [[nodiscard]] Fit names(Field field, ListOf kind) const;
    [[nodiscard]] bool is(Meaning meaning) const { return whole.has(meaning); }
    [[nodiscard]] bool says(Meaning meaning) const { return words.has(meaning); }
    [[nodiscard]] bool says_any(std::initializer_list<Meaning> meanings) const { return words.has_any(meanings); }
    /// Whether its figures are about something other than the piece's size and number: a mass, a price, holes.
    [[nodiscard]] bool is_aside() const;

    /// Without the unit and what stood in brackets.
    std::string key;
    std::optional<Unit> unit;
    /// As in `Qty per frame` and `Stk/Satz`.
    bool is_per_something = false;
    /// As in `Price/m` and `kg per ft`.
    std::optional<Unit> per_unit;
    /// What stood in brackets, or a last word such as `yd`, if that is no unit of ours.
    std::string remark;
    /// Of the key.
    Meanings whole;
    /// Of every word.
    Meanings words;

private:
    void add_meanings_of_words(const std::string& text);
    [[nodiscard]] Fit names_length(ListOf kind) const;
    [[nodiscard]] Fit names_quantity(ListOf kind) const;

    bool says_bars_or_rolls_ = false;
    /// `Pieces per bar` is somebody's own planning.
    bool is_of_yield_ = false;
};

/// The 16 of a column that is headed `16ths`.
std::optional<Count> parts_in_an_inch(const HeaderName& name);

/// As parse_unit, and in other languages too.
std::optional<Unit> unit_word(std::string_view text);
/// Whether the whole text is a word with that meaning.
bool means(std::string_view text, Meaning meaning);
bool is_piece_word(std::string_view text);
std::optional<bool> yes_or_no(std::string_view text);
bool is_tick(std::string_view text);
bool is_ditto(std::string_view text);
/// `-`, `n/a` and the like.
bool is_placeholder(std::string_view text);
/// Whether it says no more than Total: `Total pieces:`, but not `Total gym`.
bool is_only_total(std::string_view text);
/// The 3 of `Gate (x3)`, `3 sets` or `Qty: 3`.
std::optional<Count> times_in(std::string_view text);
/// The same for a cell, which may also say `pair` or `dozen`; else 1.
Count multiple_in(std::string_view text);

}  // namespace cutplan

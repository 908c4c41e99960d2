#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "adapters/cutlist/cut_list.hpp"

/// The words that cut lists use, in English, German, French, Spanish and Portuguese.
namespace cutplan {

enum class Field {
    length,
    quantity,
    max_quantity,
    cost,
    id,
    label,
    material,
    order,
    unit,
    enabled,
    disabled,
    /// Tells stock apart as a material does: profile, section, grade.
    profile,
    /// May tell stock apart: width, thickness, colour.
    dimension,
};

/// For `--column FIELD=`.
std::string field_name(Field field);
std::vector<std::string> field_names();
std::optional<Field> parse_field(std::string_view name);

/// In lower case, without accents, split at everything that is no letter or digit.
std::vector<std::string> plain_words(std::string_view text);
/// The same words, joined.
std::string plain_key(std::string_view text);
/// Whether `word` is one of the space-separated `words`.
bool is_among(std::string_view word, std::string_view words);

/// A header such as `Länge (mm)`, taken apart.
struct HeaderName {
    explicit HeaderName(std::string_view text);

    /// How well it names the field: 0 not at all, 1 if nothing better does, 2 well.
    [[nodiscard]] int names(Field field, ListOf kind) const;

    /// Without the unit and what stood in brackets.
    std::string key;
    std::optional<Unit> unit;
    /// What stood in brackets, or a last word such as `yd`, if that is no unit of ours.
    std::string remark;
};

/// As parse_unit, and in the other languages too.
std::optional<Unit> unit_word(std::string_view text);
bool is_foreign_unit(std::string_view text);
bool is_piece_word(std::string_view text);
std::optional<bool> yes_or_no(std::string_view text);
bool is_tick(std::string_view text);
/// Whether the text starts like `Total`, `Grand total` or `Summe`.
bool starts_as_total(std::string_view text);
/// Whether it says no more than that: `Total pieces:`, but not `Total gym`.
bool is_only_total(std::string_view text);
bool names_stock(std::string_view sheet);

}  // namespace cutplan

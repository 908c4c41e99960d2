#pragma once

#include <bitset>
#include <initializer_list>
#include <string_view>

namespace cutplan {

/// In the order of the lines of words/headers.txt and words/values.txt, which give the words for each.
enum class Meaning {
    length,
    weak_length,
    quantity,
    weak_quantity,
    max_quantity,
    min_quantity,
    cost,
    money,
    id,
    weak_id,
    number,
    serial,
    label,
    weak_label,
    article,
    material,
    profile,
    substance_kind,
    diameter,
    width,
    thickness,
    size,
    colour,
    order,
    weak_order,
    due,
    priority,
    customer,
    heat,
    location,
    unit,
    enabled,
    disabled,
    angle,
    date,
    total,
    raw,
    finished,
    cut,
    stock,
    bar,
    stock_length,
    on_hand,
    assembly,
    sets,
    per,
    made,
    left,
    allowance,
    kerf,
    mass,
    running,
    roll,
    aside,
    work,
    level,
    status,
    kind,
    mm,
    cm,
    m,
    in,
    ft,
    foreign_unit,
    piece,
    yes,
    no,
    ditto,
    high,
    normal,
    low,
    not_to_cut,
    to_cut,
    fastener,
    stock_row,
    offcut,
    shape,
    substance,
    grade,
    weak_grade,
    hue,
    place,
    room,
    month_1,
    month_2,
    month_3,
    month_4,
    month_5,
    month_6,
    month_7,
    month_8,
    month_9,
    month_10,
    month_11,
    month_12,
};

class Meanings {
public:
    static constexpr std::size_t count = static_cast<std::size_t>(Meaning::month_12) + 1;

    [[nodiscard]] bool has(Meaning meaning) const { return bits_[static_cast<std::size_t>(meaning)]; }
    [[nodiscard]] bool has_any(std::initializer_list<Meaning> meanings) const;
    /// Whether it has one of those that headers have.
    [[nodiscard]] bool fits_a_header() const;
    void add(Meaning meaning) { bits_.set(static_cast<std::size_t>(meaning)); }
    Meanings& operator|=(const Meanings& other);
    Meanings& operator&=(const Meanings& other);

private:
    std::bitset<count> bits_;
};

/// Of a text that is listed as a whole. `key` is as plain_key gives it.
Meanings meanings_of_key(std::string_view key);
/// Of one of plain_words, and of the listed words that it is made of.
Meanings meanings_of_word(std::string_view word);
/// Of a word that is cut short, as `Ant.` is: the one meaning that all header words with that start have, or none.
Meanings meanings_of_abbreviation(std::string_view start);

/// Of all the words of a text.
Meanings meanings_in(std::string_view text);

}  // namespace cutplan

#include "adapters/cutlist/words/vocabulary.hpp"

#include <algorithm>
#include <array>

#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

struct FieldWords {
    std::string_view name;
    std::optional<Meaning> exact{};
    std::optional<Meaning> weak{};
};

/// In the order of Field.
constexpr std::array<FieldWords, 34> field_words{{
    {"length"},
    {"quantity"},
    {"max_quantity", Meaning::max_quantity},
    {"min_quantity", Meaning::min_quantity},
    {"cost", Meaning::cost},
    {"id", Meaning::id, Meaning::weak_id},
    {"label", Meaning::label, Meaning::weak_label},
    {"material", Meaning::material},
    {"order", Meaning::order, Meaning::weak_order},
    {"unit", Meaning::unit},
    {"enabled", Meaning::enabled},
    {"disabled", Meaning::disabled},
    {"due", Meaning::due},
    {"priority", Meaning::priority},
    {"customer", Meaning::customer},
    {"heat", Meaning::heat},
    {"location", Meaning::location},
    {"start_angle"},
    {"end_angle"},
    {"angles"},
    {"start_tilt"},
    {"end_tilt"},
    {"tilts"},
    {"depth"},
    {"turn"},
    {"add"},
    {"multiplier"},
    {"extra_quantity"},
    {"made"},
    {"total_length"},
    {"sizes"},
    {"section"},
    {"end_note"},
    {"ignore"},
}};

/// Takes a unit such as `mm` or `in mm` out of a header's words. `in` and `m` count only at the end.
std::optional<Unit> take_unit(std::vector<std::string>& words) {
    for (std::size_t index = words.size(); index-- > 0;) {
        const std::optional<Unit> unit = unit_word(words[index]);
        if (!unit || (index + 1 < words.size() && is_among(words[index], "in m"))) {
            continue;
        }
        const std::size_t first = index > 1 && is_among(words[index - 1], "in en em i w v в") ? index - 1 : index;
        if (words.size() > 1) {
            words.erase(words.begin() + static_cast<std::ptrdiff_t>(first),
                        words.begin() + static_cast<std::ptrdiff_t>(index + 1));
        }
        return unit;
    }
    return std::nullopt;
}

std::optional<Unit> unit_of_rate(const std::string& text) {
    std::string spelt = text;
    std::replace(spelt.begin(), spelt.end(), '[', '(');
    if (const std::size_t open = spelt.find('('); open != std::string::npos) {
        spelt.replace(open, 1, " of ");
    }
    if (const std::size_t slash = spelt.rfind('/'); slash != std::string::npos) {
        spelt.replace(slash, 1, " per ");
    }
    bool after_per = false;
    for (const std::string& word : plain_words(spelt)) {
        const Meanings meanings = meanings_of_key(word);
        if (after_per && !is_among(word, "linear lineal running") &&
            (unit_word(word) || meanings.has(Meaning::running))) {
            return unit_word(word).value_or(word == "lf" ? Unit::ft : Unit::m);
        }
        if (word.starts_with("meterpr") || word.starts_with("metrihinta") || word.starts_with("metergew")) {
            return Unit::m;
        }
        after_per = (after_per && is_among(word, "linear lineal running 1")) || meanings.has(Meaning::per) ||
                    is_among(word, "au le");
    }
    return std::nullopt;
}

/// A wire's `mm²` is its gauge, and an `m²` is an area. Neither is a unit of length.
std::string with_areas_in_words(std::string text) {
    for (const auto& [sign, word] :
         {std::pair{"mm²", " gauge"}, {"mm2", " gauge"}, {"мм²", " gauge"}, {"m²", "m2"}, {"m³", "m3"}}) {
        if (const std::size_t at = text.find(sign); at != std::string::npos) {
            text.replace(at, std::string_view{sign}.size(), word);
        }
    }
    return text;
}

/// `Ø` and `#` are no words.
std::optional<Meaning> meaning_of_sign(std::string_view text) {
    for (const std::string_view sign : {"Ø", "ø", "⌀", "∅", "φ", "Φ", "Ф"}) {
        const std::size_t at = text.find(sign);
        const std::size_t end = at + sign.size();
        if (at != std::string_view::npos && (at == 0 || text[at - 1] == ' ' || text[at - 1] == '-') &&
            (end == text.size() || std::string_view{" ([,"}.find(text[end]) != std::string_view::npos)) {
            return Meaning::diameter;
        }
    }
    return text.find('#') != std::string_view::npos || text.find("№") != std::string_view::npos
               ? std::optional{Meaning::number}
               : std::nullopt;
}

}  // namespace

std::string field_name(Field field) {
    return std::string{field_words.at(static_cast<std::size_t>(field)).name};
}

std::vector<std::string> field_names() {
    std::vector<std::string> names;
    std::transform(field_words.begin(), field_words.end(), std::back_inserter(names),
                   [](const FieldWords& words) { return std::string{words.name}; });
    return names;
}

std::optional<Field> parse_field(std::string_view name) {
    for (std::size_t index = 0; index < field_words.size(); ++index) {
        if (plain_key(name) == plain_key(field_words[index].name)) {
            return static_cast<Field>(index);
        }
    }
    return plain_key(name) == "qty" ? std::optional{Field::quantity} : std::nullopt;
}

bool takes_several_columns(Field field) {
    return field == Field::material || (field >= Field::add && field != Field::total_length);
}

HeaderName::HeaderName(std::string_view written) {
    const std::string text = with_areas_in_words(narrowed(written.substr(0, 200)));
    const std::size_t open = std::min(text.find_first_of("(["), text.size());
    std::vector<std::string> parts = plain_words(text.substr(0, open));
    if (open < text.size()) {
        const std::string inside = text.substr(open + 1, text.find_first_of(")]", open) - open - 1);
        std::vector<std::string> said = plain_words("unit " + inside);
        unit = said.size() == 1 ? parse_unit(inside) : take_unit(said);
        unit = said.size() == 2 && unit_word(said.back()) ? std::nullopt : unit;
        // Pouces, which anywhere else is a purchase order.
        unit = is_among(inside, "po po.") ? Unit::in : unit;
        remark = unit ? "" : trimmed(inside);
    }
    if (parts.size() > 1 && means(parts.back(), Meaning::foreign_unit)) {
        remark = parts.back();
        parts.pop_back();
    } else if (!unit) {
        unit = text.ends_with('"') && !text.starts_with('"') ? Unit::in : take_unit(parts);
    }
    for (const std::string& part : parts) {
        key += part;
    }
    // `LengthMM` has no gap to split at.
    for (const std::string_view suffix : {"mm", "cm", "in", "inches", "ft", "m"}) {
        const std::string stem = key.substr(0, key.size() - std::min(key.size(), suffix.size()));
        if (!unit && key.ends_with(suffix) && meanings_of_word(stem).has(Meaning::length)) {
            unit = parse_unit(suffix);
            key = stem;
        }
    }
    whole = meanings_of_key(key);
    words = meanings_of_word(key);
    add_meanings_of_words(text);
    is_per_something = says(Meaning::per) || text.find('/') != std::string::npos;
    // `Length/m` is in metres, and `Price/m` for each.
    per_unit = says_any({Meaning::length, Meaning::width, Meaning::thickness, Meaning::diameter}) &&
                       !says_any({Meaning::cost, Meaning::mass})
                   ? std::nullopt
                   : unit_of_rate(text);
    if (const std::optional<Meaning> sign = meaning_of_sign(text)) {
        words.add(*sign);
        if (key.size() <= 2) {
            whole.add(*sign);
        }
    }
    if (key.starts_with("noof") || key.starts_with("numberof") || key.starts_with("noin") || key == "totalno") {
        words.add(Meaning::quantity);
    }
}

void HeaderName::add_meanings_of_words(const std::string& text) {
    const std::string plain = folded(text);
    std::string before;
    for (const std::string& word : plain_words(text)) {
        // A lone letter says something only as the whole header.
        const Meanings own = word.size() > 1 ? meanings_of_word(word) : Meanings{};
        words |= own;
        says_bars_or_rolls_ =
            says_bars_or_rolls_ || (own.has(Meaning::weak_quantity) && own.has_any({Meaning::bar, Meaning::roll}));
        // As in `Angle1`.
        const std::size_t letters = word.find_last_not_of("0123456789") + 1;
        words |= letters > 2 && letters < word.size() ? meanings_of_word(word.substr(0, letters)) : Meanings{};
        words |= before.size() > 1 && word.size() > 1 ? meanings_of_key(before + word) : Meanings{};
        if ((!own.fits_a_header() || own.has(Meaning::weak_length)) && plain.find(word + ".") != std::string::npos) {
            const Meanings spelt_out = word == "long" ? meanings_of_key("length") : meanings_of_abbreviation(word);
            words |= spelt_out;
            whole |= word == key ? spelt_out : Meanings{};
        }
        is_of_yield_ = is_of_yield_ || (is_among(before, "per pro je par por") &&
                                        own.has_any({Meaning::bar, Meaning::stock}) && !says(Meaning::length));
        before = word;
    }
}

bool HeaderName::is_aside() const {
    return (says(Meaning::mass) && !is(Meaning::thickness) && !says(Meaning::size)) || per_unit || is_of_yield_ ||
           says_any({Meaning::cost, Meaning::money, Meaning::work, Meaning::angle, Meaning::date});
}

Fit HeaderName::names_length(ListOf kind) const {
    if (is(Meaning::length) || is_among(key, "mm cm inch inches ft feet") ||
        (kind == ListOf::stock && is(Meaning::stock_length))) {
        return Fit::exact;
    }
    const bool of_other = is_aside() ||
                          says_any({Meaning::total, Meaning::allowance, Meaning::kerf, Meaning::quantity}) ||
                          (kind == ListOf::pieces && says(Meaning::stock));
    const bool of_section = says_any({Meaning::width, Meaning::thickness, Meaning::diameter}) && key != "l";
    const bool is_stage = says_any({Meaning::raw, Meaning::finished, Meaning::cut}) && says(Meaning::weak_length) &&
                          !is(Meaning::weak_length) && !of_section;
    if ((says(Meaning::length) || is_stage) && !of_other) {
        return Fit::among_other_words;
    }
    // In a language that we do not know, a unit still tells.
    const bool only_unit = unit && !of_other && (!words.fits_a_header() || is(Meaning::cut));
    return is(Meaning::weak_length) || only_unit || (says(Meaning::width) && says(Meaning::roll)) ? Fit::weak
                                                                                                  : Fit::none;
}

Fit HeaderName::names_quantity(ListOf kind) const {
    if (is(Meaning::quantity) || (kind == ListOf::stock && is(Meaning::on_hand))) {
        return Fit::exact;
    }
    const bool of_other = is_aside() || says_any({Meaning::length, Meaning::made, Meaning::aside}) ||
                          (says_any({Meaning::assembly, Meaning::sets}) && !is_per_something) ||
                          (kind == ListOf::pieces && says_any({Meaning::stock, Meaning::on_hand})) ||
                          key.starts_with("max");
    if (!of_other && (says(Meaning::quantity) || (kind == ListOf::stock && says(Meaning::on_hand)))) {
        return Fit::among_other_words;
    }
    // `No. bars` counts them, where `Bar no.` names one.
    const bool counts_things =
        !of_other && says_bars_or_rolls_ && says_any({Meaning::number, Meaning::per, Meaning::total});
    const bool of_batch = is_among(key, "batchqty batchquantity batchsize lotqty lotsize");
    return is(Meaning::weak_quantity) || counts_things || of_batch ? Fit::weak : Fit::none;
}

Fit HeaderName::names(Field field, ListOf kind) const {
    if (field == Field::length || field == Field::quantity) {
        return field == Field::length ? names_length(kind) : names_quantity(kind);
    }
    const FieldWords& listed = field_words.at(static_cast<std::size_t>(field));
    if (listed.exact && is(*listed.exact)) {
        return Fit::exact;
    }
    const bool loosely =
        (field == Field::cost && (says(Meaning::cost) || (per_unit && !says(Meaning::mass))) &&
         !says(Meaning::total)) ||
        (field == Field::due && says(Meaning::due) &&
         !says_any({Meaning::aside, Meaning::quantity, Meaning::number})) ||
        (field == Field::order && says(Meaning::order) && says(Meaning::number) && !says(Meaning::weak_id)) ||
        (field == Field::heat && says(Meaning::heat) && says(Meaning::number));
    if (loosely) {
        return Fit::among_other_words;
    }
    return listed.weak && is(*listed.weak) ? Fit::weak : Fit::none;
}

std::optional<Count> parts_in_an_inch(const HeaderName& name) {
    for (const auto& [parts, keys] :
         {std::pair{8, "8th 8ths eighths"}, {16, "16th 16ths sixteenths"}, {32, "32nd 32nds"}}) {
        if (is_among(name.key, keys)) {
            return parts;
        }
    }
    return std::nullopt;
}

std::optional<Unit> unit_word(std::string_view text) {
    if (text.size() > 30 || has_digit(text)) {
        return std::nullopt;
    }
    const Meanings meanings = meanings_of_key(plain_key(text));
    for (const auto& [meaning, unit] : {std::pair{Meaning::mm, Unit::mm},
                                        {Meaning::cm, Unit::cm},
                                        {Meaning::m, Unit::m},
                                        {Meaning::in, Unit::in},
                                        {Meaning::ft, Unit::ft}}) {
        if (meanings.has(meaning)) {
            return unit;
        }
    }
    const bool in_brackets = text.size() > 2 && (text.front() == '(' || text.front() == '[');
    return parse_unit(in_brackets ? text.substr(1, text.size() - 2) : text);
}

bool means(std::string_view text, Meaning meaning) {
    return text.size() <= 60 && meanings_of_key(plain_key(text)).has(meaning);
}

}  // namespace cutplan

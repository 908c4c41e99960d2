#include <algorithm>

#include "adapters/cutlist/words/spelling.hpp"
#include "adapters/cutlist/words/vocabulary.hpp"
#include "core/model/text.hpp"

namespace cutplan {

bool is_piece_word(std::string_view text) {
    return text == "×" || means(text, Meaning::piece);
}

bool is_tick(std::string_view text) {
    return is_among(text, "x X ✓ ✔ ☑ ✅ * ○ 〇");
}

std::optional<bool> yes_or_no(std::string_view text) {
    if (is_tick(text) || is_among(text, "1 1.0 1,0") || means(text, Meaning::yes)) {
        return true;
    }
    if (is_among(text, "- ✗ ✘ ☐ ❌ 0 0.0 0,0") || means(text, Meaning::no)) {
        return false;
    }
    return std::nullopt;
}

bool is_ditto(std::string_view text) {
    if (text.empty() || text.size() > 20 || has_digit(text)) {
        return false;
    }
    std::string marks{text};
    std::erase_if(marks, [](char letter) { return letter == ' ' || letter == '-'; });
    return is_among(marks, "\" \"\" '' ,, 〃 „ “ ” ″ » « // || ^ ↑ –\"– —\"— —»— = 々") || means(text, Meaning::ditto);
}

bool is_placeholder(std::string_view text) {
    return text.find_first_not_of("-_./? ") == std::string_view::npos ||
           (text.size() < 8 && is_among(ascii_lower(text), "– — n/a na n.a. none null nil"));
}

bool is_only_total(std::string_view text) {
    const std::vector<std::string> words = plain_words(text);
    return std::all_of(words.begin(), words.end(), [](const std::string& word) {
        return meanings_of_word(word).has_any({Meaning::total, Meaning::length, Meaning::quantity}) ||
               is_among(word, "grand sub sous general geral parts all de mm");
    });
}

std::optional<Count> times_in(std::string_view text) {
    std::string spelt{text.substr(0, 200)};
    for (std::size_t at = 0; (at = spelt.find("×")) != std::string::npos;) {
        spelt.replace(at, 2, "x");
    }
    const std::vector<std::string> words = plain_words(spelt);
    const auto word_at = [&](std::size_t index) { return index < words.size() ? words[index] : std::string{}; };
    const auto counts = [](const std::string& word) {
        return meanings_of_word(word).has_any({Meaning::sets, Meaning::quantity}) || is_among(word, "off make build") ||
               (word.size() > 2 && meanings_of_word(word).has_any({Meaning::weak_quantity, Meaning::piece}) &&
                !meanings_of_word(word).has(Meaning::number));
    };
    for (std::size_t index = 0; index < words.size(); ++index) {
        std::string digits = words[index];
        const bool sign_before = digits.starts_with('x') || word_at(index - 1) == "x";
        const bool sign_after = digits.ends_with('x') || word_at(index + 1) == "x";
        std::erase(digits, 'x');
        if (!is_all_digits(digits) || digits.size() > 3 || words[index].find(digits) == std::string::npos) {
            continue;
        }
        const bool of_size =
            has_digit(word_at(index - 1) + word_at(index - 2) + word_at(index + 1) + word_at(index + 2));
        if (((sign_before != sign_after && !of_size) || counts(word_at(index - 1)) || counts(word_at(index + 1))) &&
            std::stoi(digits) > 1) {
            return std::stoi(digits);
        }
    }
    return std::nullopt;
}

Count multiple_in(std::string_view text) {
    const std::string key = plain_key(text);
    if (is_among(key, "pair pairs pr prs paar paire paires par pares paio coppia пара пар 对 対")) {
        return 2;
    }
    return is_among(key, "dozen doz dutzend douzaine docena") ? 12 : times_in(text).value_or(1);
}

}  // namespace cutplan

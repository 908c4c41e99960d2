#include "adapters/cutlist/words/spelling.hpp"

#include <algorithm>
#include <array>

#include "core/model/text.hpp"

namespace cutplan {
namespace {

struct Accent {
    char32_t mark;
    std::u32string_view plain;
    std::u32string_view accented;
};

constexpr std::array<Accent, 7> accents{{{0x300, U"aeiou", U"àèìòù"},
                                         {0x301, U"aeiouy", U"áéíóúý"},
                                         {0x302, U"aeiou", U"âêîôû"},
                                         {0x303, U"ano", U"ãñõ"},
                                         {0x308, U"aeiouy", U"äëïöüÿ"},
                                         {0x30A, U"a", U"å"},
                                         {0x327, U"c", U"ç"}}};

/// An accented letter as the plain one and its mark, which is how macOS writes it.
void append_decomposed(std::string& text, char32_t letter) {
    for (const Accent& accent : accents) {
        if (const std::size_t index = accent.accented.find(letter); index != std::u32string_view::npos) {
            append_utf8(text, accent.plain[index]);
            letter = accent.mark;
        }
    }
    append_utf8(text, letter);
}

std::u32string narrow_letters(std::string_view text) {
    std::u32string letters;
    while (!text.empty()) {
        const CodePoint next = first_code_point(text);
        const bool is_arabic_digit =
            (next.value >= 0x660 && next.value <= 0x669) || (next.value >= 0x6F0 && next.value <= 0x6F9);
        letters += is_arabic_digit ? U'0' + (next.value & 0xFU)
                                   : (next.value > 0xFF00 && next.value < 0xFF5F ? next.value - 0xFEE0 : next.value);
        text.remove_prefix(std::max<std::size_t>(next.bytes, 1));
    }
    return letters;
}

char32_t lower_case(char32_t letter) {
    const auto within = [letter](char32_t first, char32_t last) { return letter >= first && letter <= last; };
    if (within('A', 'Z') || (within(U'À', U'Þ') && letter != U'×') || within(U'Α', U'Ω') || within(U'А', U'Я')) {
        return letter + 0x20;
    }
    if (within(U'Ĺ', U'Ň') || within(U'Ź', U'Ž')) {
        return letter + letter % 2;
    }
    if ((within(U'Ā', U'Ŷ') && !within(U'İ', U'ı') && !within(U'ĸ', U'ŉ')) || within(U'Ș', U'Ț')) {
        return letter | 1U;
    }
    return within(U'Ѐ', U'Џ') ? letter + 0x50 : letter;
}

char32_t without_accent(char32_t letter) {
    // From ß to ſ.
    constexpr std::u32string_view latin =
        U"saaaaaaaceeeeiiiidnooooo ouuuuyty"
        U"aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiyyjjkkklllllll"
        U"lllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";
    constexpr std::u32string_view others = U"șțёάέήίόύώςΆΈΉΊΌΎΏ";
    constexpr std::u32string_view plain = U"stеαεηιουωσαεηιουω";
    if (letter < U'ß') {
        return letter;
    }
    if (letter <= U'ſ') {
        return latin[letter - U'ß'];
    }
    return others.find(letter) == std::u32string_view::npos ? letter : plain[others.find(letter)];
}

bool is_accent_mark(char32_t letter) {
    return letter >= 0x300 && letter < 0x370;
}

void append_folded(std::string& text, char32_t letter) {
    if (!is_accent_mark(letter)) {
        append_utf8(text, without_accent(letter));
        text += letter == U'ß' ? "s" : "";
    }
}

bool is_word_letter(char32_t letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') ||
           (letter >= U'ß' && letter != U'÷' && (letter < 0x2000 || letter > 0x303F) && letter != 0xFEFF);
}

}  // namespace

std::u32string plain_letters(std::string_view text) {
    std::u32string letters = narrow_letters(text);
    std::transform(letters.begin(), letters.end(), letters.begin(), lower_case);
    return letters;
}

std::string material_key(std::string_view name) {
    std::string key;
    for (const char32_t letter : plain_letters(name)) {
        const bool space = letter == ' ' || letter == 0xA0;
        if (!space || !key.ends_with(' ')) {
            append_decomposed(key, space ? ' ' : letter);
        }
    }
    return key.size() > 1 && key.back() == '.' ? key.substr(0, key.size() - 1) : key;
}

std::string narrowed(std::string_view text) {
    if (text.find_first_of("\xEF\xD9\xDB") == std::string_view::npos) {
        return std::string{text};
    }
    std::string narrow;
    for (const char32_t letter : narrow_letters(text)) {
        append_utf8(narrow, letter);
    }
    return narrow;
}

std::string folded(std::string_view text) {
    std::string plain;
    for (const char32_t letter : plain_letters(text)) {
        append_folded(plain, letter);
    }
    return plain;
}

std::vector<std::string> plain_words(std::string_view text) {
    constexpr std::size_t longest_name = 200;
    std::vector<std::string> words;
    bool in_word = false;
    bool in_ideographs = false;
    for (const char32_t letter : plain_letters(text.substr(0, longest_name))) {
        const bool ideograph = letter > 0x303F;
        if (is_word_letter(letter) && (!in_word || ideograph != in_ideographs)) {
            words.emplace_back();
        }
        in_word = is_word_letter(letter);
        in_ideographs = ideograph;
        if (in_word) {
            append_folded(words.back(), letter);
        }
    }
    std::erase(words, "");
    return words;
}

std::string plain_key(std::string_view text) {
    std::string key;
    for (const std::string& word : plain_words(text)) {
        key += word;
    }
    return key;
}

bool is_among(std::string_view word, std::string_view words) {
    for (std::size_t at = words.find(word); !word.empty() && at != std::string_view::npos;
         at = words.find(word, at + 1)) {
        const std::size_t end = at + word.size();
        if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' ')) {
            return true;
        }
    }
    return false;
}

std::vector<std::string_view> split_at(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
        end = text.find(separator);
        parts.push_back(text.substr(0, end));
    }
    return parts;
}

std::string joined(std::string first, std::string_view second, std::string_view gap) {
    return std::move(first.append(first.empty() || second.empty() ? "" : gap).append(second));
}

bool has_digit(std::string_view text) {
    return std::any_of(text.begin(), text.end(), [](char letter) { return letter >= '0' && letter <= '9'; });
}

bool is_all_digits(std::string_view text) {
    return !text.empty() &&
           std::all_of(text.begin(), text.end(), [](char letter) { return letter >= '0' && letter <= '9'; });
}

}  // namespace cutplan

#include "adapters/cutlist/spelling.hpp"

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
        letters += next.value > 0xFF00 && next.value < 0xFF5F ? next.value - 0xFEE0 : next.value;
        text.remove_prefix(std::max<std::size_t>(next.bytes, 1));
    }
    return letters;
}

}  // namespace

std::u32string plain_letters(std::string_view text) {
    std::u32string letters = narrow_letters(text);
    for (char32_t& letter : letters) {
        const bool capital = (letter >= 'A' && letter <= 'Z') || (letter >= U'À' && letter <= U'Þ' && letter != U'×');
        letter += capital ? 0x20 : 0;
    }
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
    std::string narrow;
    for (const char32_t letter : narrow_letters(text)) {
        append_utf8(narrow, letter);
    }
    return narrow;
}

}  // namespace cutplan

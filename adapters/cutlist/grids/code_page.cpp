#include "adapters/cutlist/grids/code_page.hpp"

#include <uchardet.h>

#include <algorithm>
#include <memory>
#include <optional>

#include "adapters/cutlist/words/lexicon.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "adapters/json/encoding.hpp"
#include "core/model/input_error.hpp"

namespace cutplan {
namespace {

/// Exports come from Windows, whose code pages hold more than the standards that the detector names.
std::string detected_code_page(std::string_view bytes) {
    const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector{uchardet_new(), uchardet_delete};
    uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
    uchardet_data_end(detector.get());
    const std::string name = uchardet_get_charset(detector.get());
    for (const auto& [standard, windows] : {std::pair{"SHIFT_JIS", "CP932"},
                                            {"EUC-KR", "CP949"},
                                            {"UHC", "CP949"},
                                            {"MAC-CYRILLIC", "Windows-1251"},
                                            {"ISO-8859-2", "Windows-1250"}}) {
        if (name == standard) {
            return windows;
        }
    }
    return name.empty() || is_among(name, "ISO-8859-1 ISO-8859-15 WINDOWS-1252 UTF-8 ASCII") ? western_code_page : name;
}

std::optional<std::string> decoded_as(std::string_view bytes, const std::string& encoding) {
    try {
        return to_utf8(bytes, encoding);
    } catch (const InputError&) {
        return std::nullopt;
    }
}

/// How many of its words with letters beyond ASCII are words of cut lists.
std::size_t known_words(std::string text) {
    std::replace_if(
        text.begin(), text.end(), [](char letter) { return static_cast<unsigned char>(letter) < 'A'; }, ' ');
    std::size_t known = 0;
    for (const std::string_view word : split_at(text, ' ')) {
        const bool plain = std::all_of(word.begin(), word.end(), [](char letter) { return (letter & 0x80) == 0; });
        if (!plain && word.size() > 3 && plain_words(word).size() == 1) {
            const Meanings meanings = meanings_of_word(plain_key(word));
            known += meanings.fits_a_header() || meanings.has_any({Meaning::shape, Meaning::substance}) ? 1 : 0;
        }
    }
    return known;
}

/// Western text has its accents one at a time, and no signs within its words.
bool looks_western(std::string_view bytes) {
    const auto high = [&](std::size_t at) { return at < bytes.size() && (bytes[at] & 0x80) != 0; };
    const auto letter = [&](std::size_t at) {
        return at < bytes.size() && std::isalpha(static_cast<unsigned char>(bytes[at])) != 0;
    };
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        const auto byte = static_cast<unsigned char>(bytes[at]);
        const bool sign = byte >= 0x80 && byte < 0xC0 && byte != 0x92 && byte != 0x96 && byte != 0x9C && byte != 0xA0;
        if ((high(at) && high(at + 1) && high(at + 2)) || (sign && letter(at + 1))) {
            return false;
        }
    }
    return true;
}

}  // namespace

std::string guess_code_page(std::string_view bytes) {
    // The detector needs more prose than a list has, so its guess is held against the words that we know.
    const auto lines_within = [bytes](std::size_t most) {
        return bytes.size() <= most ? bytes : bytes.substr(0, bytes.find_last_of("\r\n", most) + 1);
    };
    const std::string detected = detected_code_page(lines_within(65'536));
    const std::string_view start = lines_within(2'048);
    std::string best = western_code_page;
    std::optional<std::size_t> most;
    for (const std::string& encoding : std::initializer_list<std::string>{
             looks_western(lines_within(65'536)) ? western_code_page : detected, detected, western_code_page,
             "Windows-1250", "Windows-1251", "Windows-1254", "Windows-1253", "Windows-1257", "CP866", "KOI8-R", "CP850",
             "CP932", "GB18030", "BIG5", "CP949"}) {
        const std::optional<std::string> text = decoded_as(start, encoding);
        const std::size_t known = text ? known_words(*text) : 0;
        if (text && (!most || known > *most) && decoded_as(bytes, encoding)) {
            best = encoding;
            most = known;
        }
    }
    return best;
}

}  // namespace cutplan

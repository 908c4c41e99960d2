#include "core/model/text.hpp"

#include <algorithm>
#include <array>

#include "core/model/input_error.hpp"
#include "core/model/limits.hpp"

namespace cutplan {
namespace {

std::string spelt_out(char32_t value) {
    return value > 0xFF ? "\\u" + hex_digits(value, 4) : "\\x" + hex_digits(value, 2);
}

std::string within_bytes(std::string_view text, std::size_t limit) {
    if (text.size() > limit) {
        throw InputError{"too_large", "",
                         "is " + std::to_string(text.size()) + " bytes long; the limit is " + std::to_string(limit)};
    }
    return std::string{text};
}

}  // namespace

bool is_control(char32_t code_point) {
    return code_point < 0x20 || (code_point >= 0x7F && code_point < 0xA0) ||
           (code_point >= 0x2028 && code_point <= 0x202E) || (code_point >= 0x2066 && code_point <= 0x2069);
}

std::string hex_digits(char32_t value, int digits) {
    std::string text;
    while (digits-- > 0) {
        text += "0123456789abcdef"[(value >> (4 * digits)) & 0xFU];
    }
    return text;
}

std::string parse_id(std::string_view text) {
    std::string id = within_bytes(trimmed(text), limits::max_id_bytes);
    if (id.empty() || printable(id) != id) {
        throw InputError{"invalid", "", in_quotes(text) + (id.empty() ? " is empty" : " has a control character")};
    }
    return id;
}

std::string parse_label(std::string_view text) {
    return within_bytes(text, limits::max_text_bytes);
}

CodePoint first_code_point(std::string_view text) {
    const char32_t lead = text.empty() ? 0xFF : static_cast<unsigned char>(text.front());
    if (lead < 0x80) {
        return {lead, 1};
    }
    const std::size_t bytes = lead >= 0xF0 ? 4 : (lead >= 0xE0 ? 3 : 2);
    if (lead < 0xC2 || lead > 0xF4 || text.size() < bytes) {
        return {};
    }
    char32_t value = lead & (0x7FU >> bytes);
    for (const char letter : text.substr(1, bytes - 1)) {
        const auto byte = static_cast<unsigned char>(letter);
        if ((byte & 0xC0U) != 0x80) {
            return {};
        }
        value = (value << 6U) | (byte & 0x3FU);
    }
    constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
    const bool valid = value >= least[bytes] && value <= 0x10FFFF && (value < 0xD800 || value > 0xDFFF);
    return valid ? CodePoint{value, bytes} : CodePoint{};
}

void append_utf8(std::string& text, char32_t code_point) {
    const unsigned more = code_point < 0x80 ? 0 : (code_point < 0x800 ? 1 : (code_point < 0x10000 ? 2 : 3));
    constexpr std::array<char32_t, 4> lead{0, 0xC0, 0xE0, 0xF0};
    text += static_cast<char>(lead[more] | (code_point >> (6 * more)));
    for (unsigned left = more; left > 0; --left) {
        text += static_cast<char>(0x80U | ((code_point >> (6 * (left - 1))) & 0x3FU));
    }
}

std::size_t find_invalid_utf8(std::string_view text) {
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t bytes =
            static_cast<unsigned char>(text[at]) < 0x80 ? 1 : first_code_point(text.substr(at)).bytes;
        if (bytes == 0) {
            return at;
        }
        at += bytes;
    }
    return std::string_view::npos;
}

std::string printable(std::string_view text) {
    std::string shown;
    while (!text.empty()) {
        const CodePoint next = first_code_point(text);
        if (next.bytes == 0) {
            shown += spelt_out(static_cast<unsigned char>(text.front()));
        } else if (next.value == '\n' || next.value == '\t') {
            shown += ' ';
        } else if (is_control(next.value)) {
            shown += spelt_out(next.value);
        } else {
            shown += text.substr(0, next.bytes);
        }
        text.remove_prefix(std::max<std::size_t>(next.bytes, 1));
    }
    return shown;
}

std::string in_quotes(std::string_view text) {
    constexpr std::size_t most_bytes = 60;
    std::size_t end = 0;
    while (end < text.size() && end < most_bytes) {
        end += std::max<std::size_t>(first_code_point(text.substr(end)).bytes, 1);
    }
    return "\"" + printable(text.substr(0, end)) + (end < text.size() ? "...\"" : "\"");
}

std::string_view trimmed(std::string_view text) {
    constexpr std::array<std::string_view, 10> spaces{" ",      "\t",     "\r",     "\n",     "\u00A0",
                                                      "\u202F", "\u2009", "\u200B", "\u3000", "\uFEFF"};
    const auto is_plain = [](char letter) { return letter > ' ' && letter <= '~'; };
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        if (text.empty() || (is_plain(text.front()) && is_plain(text.back()))) {
            break;
        }
        for (const std::string_view space : spaces) {
            text.remove_prefix(text.starts_with(space) ? space.size() : 0);
            text.remove_suffix(text.ends_with(space) ? space.size() : 0);
        }
    }
    return text;
}

std::string ascii_lower(std::string_view text) {
    std::string lower{text};
    for (char& letter : lower) {
        letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
    }
    return lower;
}

}  // namespace cutplan

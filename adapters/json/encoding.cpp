#include "adapters/json/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

#include "core/model/input_error.hpp"
#include "core/model/text.hpp"

namespace cutplan {

std::optional<std::string> wide_encoding_of(std::string_view bytes) {
    using std::string_view_literals::operator""sv;
    constexpr std::array marks{std::pair{"\xFF\xFE\0\0"sv, "UTF-32LE"}, std::pair{"\0\0\xFE\xFF"sv, "UTF-32BE"},
                               std::pair{"\xFF\xFE"sv, "UTF-16LE"}, std::pair{"\xFE\xFF"sv, "UTF-16BE"}};
    for (const auto& [mark, name] : marks) {
        if (bytes.starts_with(mark)) {
            return name;
        }
    }
    // Digits and punctuation leave every other byte of UTF-16 zero.
    const std::string_view head = bytes.substr(0, 512);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t at = 0; at + 1 < head.size(); ++at) {
        zeros[at % 2] += head[at] == '\0' && head[at + 1] != '\0' ? 1 : 0;
    }
    if (std::max(zeros[0], zeros[1]) * 5 <= head.size() || bytes.size() % 2 != 0) {
        return std::nullopt;
    }
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

std::string to_utf8(std::string_view bytes, const std::string& encoding) {
    iconv_t opened = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(opened) == -1) {
        throw InputError{"invalid", "", in_quotes(encoding) + " is not an encoding; `iconv --list` names them"};
    }
    const std::unique_ptr<void, int (*)(iconv_t)> converter{opened, iconv_close};
    std::string text;
    std::array<char, 4096> buffer{};
    char* input = const_cast<char*>(bytes.data());  // iconv only reads it.
    for (std::size_t left = bytes.size(); left > 0;) {
        char* output = buffer.data();
        std::size_t room = buffer.size();
        if (iconv(converter.get(), &input, &left, &output, &room) == static_cast<std::size_t>(-1) && errno != E2BIG) {
            throw InputError{
                "encoding", "",
                "byte " + std::to_string(bytes.size() - left + 1) + " is not valid " + printable(encoding)};
        }
        text.append(buffer.data(), output);
    }
    return text;
}

std::string_view without_byte_order_mark(std::string_view utf8) {
    while (utf8.starts_with("\uFEFF")) {
        utf8.remove_prefix(3);
    }
    return utf8;
}

}  // namespace cutplan

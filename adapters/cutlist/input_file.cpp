#include "adapters/cutlist/input_file.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "adapters/json/encoding.hpp"
#include "core/model/limits.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

[[noreturn]] void refuse_unreadable(const InputFile& file) {
    throw InputError{"unreadable", file.name, "cannot be read: " + std::generic_category().message(errno)};
}

/// Windows-1252, unless most of what is beyond ASCII is UTF-8: a list that was pasted together can have both.
std::string from_windows_1252(std::string_view bytes) {
    std::array<std::string, 256> strays;
    std::string mixed;
    std::ptrdiff_t utf8_lead = 0;
    for (std::string_view rest = bytes; !rest.empty();) {
        const std::size_t size = first_code_point(rest).bytes;
        std::string& stray = strays[static_cast<unsigned char>(rest.front())];
        if (size == 0 && stray.empty()) {
            stray = to_utf8(rest.substr(0, 1), "WINDOWS-1252");
        }
        mixed += size == 0 ? stray : rest.substr(0, size);
        utf8_lead += size == 0 ? -1 : (size > 1 ? 1 : 0);
        rest.remove_prefix(std::max<std::size_t>(size, 1));
    }
    return utf8_lead >= 0 ? mixed : to_utf8(bytes, "WINDOWS-1252");
}

}  // namespace

InputFile read_input_file(const std::string& path) {
    const bool piped = path == "-";
    InputFile file{.name = piped ? "standard input" : printable(path)};
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened{piped ? nullptr : std::fopen(path.c_str(), "rb"),
                                                                 std::fclose};
    std::FILE* stream = piped ? stdin : opened.get();
    if (stream == nullptr) {
        refuse_unreadable(file);
    }
    std::array<char, 16'384> buffer{};
    while (const std::size_t size = std::fread(buffer.data(), 1, buffer.size(), stream)) {
        if (file.bytes.size() + size > limits::max_file_bytes) {
            throw InputError{"too_large", file.name,
                             "is larger than the limit of " + std::to_string(limits::max_file_bytes >> 20U) + " MiB"};
        }
        file.bytes.append(buffer.data(), size);
    }
    if (std::ferror(stream) != 0) {
        refuse_unreadable(file);
    }
    if (trimmed(file.bytes).empty()) {
        throw InputError{"missing", file.name, "is empty"};
    }
    return file;
}

bool is_json(const InputFile& file) {
    using std::string_view_literals::operator""sv;
    // White space, and whatever bytes a byte-order mark or a wide encoding adds.
    constexpr std::string_view filler = " \t\r\n\0\xEF\xBB\xBF\xFF\xFE"sv;
    const std::size_t first = file.bytes.find_first_not_of(filler);
    if (first == std::string::npos || file.bytes[first] == '{' || ascii_lower(file.name).ends_with(".json")) {
        return true;
    }
    // A title such as `[Job 7]` is no array.
    const std::size_t second = file.bytes.find_first_not_of(filler, first + 1);
    return file.bytes[first] == '[' &&
           (second == std::string::npos || "{[]\""sv.find(file.bytes[second]) != std::string_view::npos);
}

std::string decoded_text(const InputFile& file, const std::string& encoding, std::vector<Fault>& warnings) {
    const std::optional<std::string> known = encoding.empty() ? wide_encoding_of(file.bytes) : encoding;
    const std::string_view bytes = without_byte_order_mark(file.bytes);
    if (!known && find_invalid_utf8(bytes) == std::string_view::npos) {
        return std::string{bytes};
    }
    try {
        if (known) {
            return std::string{without_byte_order_mark(to_utf8(bytes, *known))};
        }
        std::string text = from_windows_1252(bytes);
        warnings.push_back({"encoding", file.name,
                            "is not UTF-8, and is read as Windows-1252; if labels look wrong, give --encoding"});
        return text;
    } catch (const InputError& error) {
        throw InputError{"encoding", file.name,
                         known ? std::string{error.what()} + "; --encoding names the file's encoding"
                               : "is not text in UTF-8, UTF-16 or Windows-1252; --encoding names another encoding"};
    }
}

}  // namespace cutplan

#include "adapters/cutlist/input_file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#include "adapters/cutlist/grids/code_page.hpp"
#include "adapters/cutlist/trade/trade_formats.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "adapters/json/encoding.hpp"
#include "core/model/limits.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

[[noreturn]] void refuse_unreadable(const InputFile& file) {
    throw InputError{"unreadable", file.name, "cannot be read: " + std::generic_category().message(errno)};
}

/// A list that was pasted together can have stray bytes of Windows-1252 among UTF-8.
std::optional<std::string> mostly_utf8(std::string_view bytes) {
    std::array<std::string, 256> strays;
    std::string mixed;
    std::ptrdiff_t utf8_lead = 0;
    for (std::string_view rest = bytes; !rest.empty();) {
        const std::size_t size = first_code_point(rest).bytes;
        std::string& stray = strays[static_cast<unsigned char>(rest.front())];
        if (size == 0 && stray.empty()) {
            stray = is_among(rest.substr(0, 1), "\x81 \x8D \x8F \x90 \x9D")
                        ? "\uFFFD"
                        : to_utf8(rest.substr(0, 1), western_code_page);
        }
        mixed += size == 0 ? stray : rest.substr(0, size);
        utf8_lead += size == 0 ? -1 : (size > 1 ? 1 : 0);
        rest.remove_prefix(std::max<std::size_t>(size, 1));
    }
    return utf8_lead >= 0 ? std::optional{mixed} : std::nullopt;
}

[[noreturn]] void refuse_large(const InputFile& file) {
    throw InputError{"too_large", file.name,
                     "is larger than the limit of " + std::to_string(limits::max_file_bytes >> 20U) + " MiB"};
}

InputFile read_plain_file(const std::string& path) {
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
            refuse_large(file);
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

InputFile read_folder(const std::string& path) {
    namespace fs = std::filesystem;
    InputFile folder{.name = printable((fs::path{path} / "").parent_path().string())};
    std::vector<std::string> paths;
    std::error_code error;
    for (fs::recursive_directory_iterator entry{path, error}; !error && entry != fs::end(entry);
         entry.increment(error)) {
        if (is_dstv_name(entry->path().string()) && entry->is_regular_file(error)) {
            paths.push_back(entry->path().string());
        }
        if (paths.size() > limits::max_lines) {
            throw InputError{"too_large", folder.name, "has more than the limit of 20,000 DSTV files"};
        }
    }
    if (error || paths.empty()) {
        throw InputError{"unreadable", folder.name,
                         error ? "cannot be read: " + error.message() : "is a folder with no DSTV files (.nc or .nc1)"};
    }
    std::sort(paths.begin(), paths.end());
    std::size_t bytes = 0;
    for (const std::string& part : paths) {
        if ((bytes += folder.parts.emplace_back(read_plain_file(part)).bytes.size()) > limits::max_file_bytes) {
            refuse_large(folder);
        }
    }
    return folder;
}

}  // namespace

InputFile read_input_file(const std::string& path) {
    std::error_code ignored;
    return path != "-" && std::filesystem::is_directory(path, ignored) ? read_folder(path) : read_plain_file(path);
}

std::vector<InputFile> read_input_files(const std::vector<std::string>& paths) {
    std::vector<InputFile> files;
    InputFile parts;
    for (const std::string& path : paths) {
        InputFile file = read_input_file(path);
        (is_dstv(file.bytes) ? parts.parts : files).push_back(std::move(file));
    }
    if (parts.parts.size() == 1) {
        files.push_back(std::move(parts.parts.front()));
    } else if (!parts.parts.empty()) {
        parts.name = parts.parts.front().name + " and " + std::to_string(parts.parts.size() - 1) + " more";
        files.push_back(std::move(parts));
    }
    return files;
}

bool is_json(const InputFile& file) {
    if (!file.parts.empty()) {
        return false;
    }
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

DecodedText decode_text(std::string_view bytes, const std::string& encoding) {
    const std::optional<std::string> known = encoding.empty() ? wide_encoding_of(bytes) : encoding;
    bytes = without_byte_order_mark(bytes);
    if (!known && find_invalid_utf8(bytes) == std::string_view::npos) {
        return {std::string{bytes}, "UTF-8"};
    }
    try {
        if (known) {
            return {std::string{without_byte_order_mark(to_utf8(bytes, *known))}, printable(*known)};
        }
        const std::string guess = guess_code_page(bytes);
        const bool may_be_mixed = guess == western_code_page || bytes.find('\xC3') != std::string_view::npos;
        if (const std::optional<std::string> mixed = may_be_mixed ? mostly_utf8(bytes) : std::nullopt) {
            return {*mixed, std::string{"UTF-8 with some "} + western_code_page, true};
        }
        return {to_utf8(bytes, guess), guess, true};
    } catch (const InputError& error) {
        throw InputError{"encoding", "--encoding",
                         known ? error.what() : "is needed, as the text is in no encoding that could be guessed"};
    }
}

std::string decoded_text(const InputFile& file, const std::string& encoding, std::vector<Fault>& warnings) {
    DecodedText decoded = read_at(file.name, [&] { return decode_text(file.bytes, encoding); });
    if (decoded.guessed) {
        warnings.push_back({"encoding", file.name, guess_warning(decoded)});
    }
    return std::move(decoded.text);
}

std::string guess_warning(const DecodedText& decoded) {
    return "is not UTF-8, and is read as " + decoded.encoding + "; if labels look wrong, give --encoding";
}

}  // namespace cutplan

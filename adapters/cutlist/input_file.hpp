#pragma once

#include <string>
#include <vector>

#include "core/model/input_error.hpp"

namespace cutplan {

struct InputFile {
    /// For messages: the path, or `standard input`.
    std::string name{};
    std::string bytes{};
    /// In place of bytes: the files of a folder, or several that make one list.
    std::vector<InputFile> parts{};
};

/// Reads a file, the DSTV files in and below a folder, or standard input for `-`. Throws InputError if it cannot be
/// read, is empty, or passes the limit.
InputFile read_input_file(const std::string& path);
/// The same for each path, but all DSTV files among several become one, as they hold a part each.
std::vector<InputFile> read_input_files(const std::vector<std::string>& paths);

/// Whether the file is JSON rather than a cut list, going by its content.
bool is_json(const InputFile& file);

struct DecodedText {
    /// UTF-8 without a byte-order mark.
    std::string text{};
    std::string encoding{};
    /// Whether that is a guess among code pages.
    bool guessed = false;
};

/// With no `encoding` the bytes are UTF-16 or UTF-8 where they can be, and else in a code page. Throws InputError.
DecodedText decode_text(std::string_view bytes, const std::string& encoding);
std::string guess_warning(const DecodedText& decoded);
/// The same, with a warning for a guess, and the file's name on a fault.
std::string decoded_text(const InputFile& file, const std::string& encoding, std::vector<Fault>& warnings);

/// Runs `read`, and puts `place` (a flag or a file's name) before the paths of its faults.
template <class Read>
auto read_at(const std::string& place, Read read) {
    try {
        return read();
    } catch (const InputError& error) {
        std::vector<Fault> faults = error.faults();
        for (Fault& fault : faults) {
            fault.path = place + (fault.path.empty() ? "" : ": ") + fault.path;
        }
        throw InputError{std::move(faults)};
    }
}

}  // namespace cutplan

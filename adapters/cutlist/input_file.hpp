#pragma once

#include <string>
#include <vector>

#include "core/model/input_error.hpp"

namespace cutplan {

struct InputFile {
    /// For messages: the path, or `standard input`.
    std::string name{};
    std::string bytes{};
};

/// Reads a file, or standard input for `-`. Throws InputError if it cannot be read, is empty, or passes the limit.
InputFile read_input_file(const std::string& path);

/// Whether the file is JSON rather than a cut list, going by its content.
bool is_json(const InputFile& file);

/// The file's text as UTF-8 without a byte-order mark. With no `encoding` it is UTF-16 or UTF-8 where it can be, and
/// else Windows-1252, with a warning. Throws InputError.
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

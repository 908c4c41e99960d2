#pragma once

#include <cstdint>
#include <filesystem>
#include <mutex>
#include <string>

#include "daemon/clients/journal_lines.hpp"

namespace cutplan {

/// The simulator's retentive memory: a file that gains a line for each fact, and is now and then replaced by their
/// summary. Any thread may add to it. Every failure throws.
class Journal {
public:
    /// Creates the file if need be, and locks it against a second simulator. With `most_bytes` 0 it keeps every line.
    Journal(std::filesystem::path path, std::uintmax_t most_bytes);

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

    /// Call it once, before anything is added.
    Memory replay();

    /// Once this returns, the line outlives the process; after `sync`, a power cut too.
    void add(const std::string& line);
    void sync();

private:
    class File {
    public:
        /// Opens it for appending, and locks it.
        explicit File(const std::filesystem::path& path);
        ~File();
        File(const File&) = delete;
        File& operator=(const File&) = delete;

        int descriptor = -1;
    };

    [[nodiscard]] std::string text() const;
    void append(const File& file, const std::string& text) const;
    void summarise();

    std::filesystem::path path_;
    std::uintmax_t most_bytes_;
    std::mutex mutex_;
    std::optional<File> file_;
    std::uintmax_t size_ = 0;
    std::uintmax_t summary_size_ = 0;
};

}  // namespace cutplan

#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace cutplan::test {

/// A new folder, removed with all that is in it.
class TempFolder {
public:
    TempFolder();
    ~TempFolder();
    TempFolder(const TempFolder&) = delete;
    TempFolder& operator=(const TempFolder&) = delete;

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    /// The path of a file in it.
    [[nodiscard]] std::string operator/(std::string_view name) const { return path_ / name; }
    /// Returns the file's path.
    std::string write(std::string_view name, std::string_view content) const;

private:
    std::filesystem::path path_;
};

/// Empty if there is no such file.
std::string read_file(const std::filesystem::path& file);

}  // namespace cutplan::test

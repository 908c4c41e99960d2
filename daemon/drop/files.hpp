#pragma once

#include <filesystem>
#include <string>
#include <string_view>

// Changes to files that outlast a power cut once they return. All throw std::system_error.
namespace cutplan::drop {

using Path = std::filesystem::path;

/// Owns what `open` gave, which may be -1.
class Descriptor {
public:
    explicit Descriptor(int number) : number_{number} {}
    ~Descriptor();
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;

    [[nodiscard]] int number() const { return number_; }

private:
    int number_;
};

/// Follows no link, as whoever may write to the folder need not be allowed to read what we can.
Descriptor open_to_read(const Path& file);
/// Stops soon after `most` bytes.
std::string read_bytes(const Path& file, std::size_t most);

void make_folder(const Path& folder);
/// The file is whole, or not there.
void write_whole(const Path& file, std::string_view bytes);
void move_file(const Path& from, const Path& to);

}  // namespace cutplan::drop

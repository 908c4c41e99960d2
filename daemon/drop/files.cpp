#include "daemon/drop/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

namespace cutplan::drop {
namespace {

[[noreturn]] void fail_on(const Path& path) {
    throw std::system_error{errno, std::generic_category(), path.string()};
}

void sync_folder_of(const Path& file) {
    const Descriptor folder{::open(file.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)};
    // Some network file systems cannot sync a folder.
    if (folder.number() < 0 || (::fsync(folder.number()) != 0 && errno != EINVAL)) {
        fail_on(file.parent_path());
    }
}

}  // namespace

Descriptor::~Descriptor() {
    if (number_ >= 0) {
        ::close(number_);
    }
}

Descriptor open_to_read(const Path& file) {
    return Descriptor{::open(file.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC)};
}

std::string read_bytes(const Path& file, std::size_t most) {
    const Descriptor opened = open_to_read(file);
    std::string bytes;
    std::array<char, 65'536> buffer{};
    for (ssize_t size = 1; size != 0 && bytes.size() <= most;) {
        size = opened.number() < 0 ? -1 : ::read(opened.number(), buffer.data(), buffer.size());
        if (size < 0 && errno != EINTR) {
            fail_on(file);
        }
        bytes.append(buffer.data(), size < 0 ? 0 : static_cast<std::size_t>(size));
    }
    return bytes;
}

void make_folder(const Path& folder) {
    if (std::filesystem::create_directory(folder)) {
        sync_folder_of(folder);
    }
}

void write_whole(const Path& file, std::string_view bytes) {
    const Path draft = file.parent_path() / ".draft";
    std::filesystem::remove(draft);
    const Descriptor opened{::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)};
    if (opened.number() < 0) {
        fail_on(file);
    }
    while (!bytes.empty()) {
        const ssize_t size = ::write(opened.number(), bytes.data(), bytes.size());
        if (size < 0 && errno != EINTR) {
            fail_on(file);
        }
        bytes.remove_prefix(size < 0 ? 0 : static_cast<std::size_t>(size));
    }
    if (::fsync(opened.number()) != 0) {
        fail_on(file);
    }
    move_file(draft, file);
}

void move_file(const Path& from, const Path& to) {
    std::filesystem::rename(from, to);
    sync_folder_of(to);
    if (from.parent_path() != to.parent_path()) {
        sync_folder_of(from);
    }
}

}  // namespace cutplan::drop

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include "adapters/sqlite/tables.hpp"

namespace cutplan::sqlite {
namespace {

constexpr mode_t permission_bits = 0666;

[[noreturn]] void throw_file_error(const std::filesystem::path& file, int cause) {
    throw std::filesystem::filesystem_error{"", file, std::error_code{cause, std::generic_category()}};
}

/// An empty file that nobody can read who cannot read the database.
void create_like(const std::filesystem::path& file, const std::filesystem::path& database) {
    struct stat model {};
    if (::stat(database.c_str(), &model) != 0) {
        throw_file_error(database, errno);
    }
    std::filesystem::remove(file);
    const int created = ::open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (created < 0) {
        throw_file_error(file, errno);
    }
    // Only root may give a file away; others keep it, in the database's group if they belong to that.
    if (::fchown(created, model.st_uid, model.st_gid) != 0) {
        [[maybe_unused]] const int ignored = ::fchown(created, static_cast<uid_t>(-1), model.st_gid);
    }
    ::fchmod(created, (model.st_mode & permission_bits) | S_IWUSR);
    ::close(created);
}

void sync_to_disk(const std::filesystem::path& file) {
    const int opened = ::open(file.c_str(), O_RDONLY | O_CLOEXEC);
    // A folder may be closed to reading, or on a file system that cannot sync one.
    const int cause = opened < 0 || ::fsync(opened) != 0 ? errno : 0;
    if (opened >= 0) {
        ::close(opened);
    }
    if (cause != 0 && !std::filesystem::is_directory(file)) {
        throw_file_error(file, cause);
    }
}

}  // namespace

void write_copy(Connection& source, const std::filesystem::path& database, const std::filesystem::path& partial,
                const std::filesystem::path& destination, Timestamp backed_up_at) {
    try {
        create_like(partial, database);
        source.run("VACUUM INTO ?", partial.string());
        // A backup of a backup keeps the older time.
        Connection{partial, SQLite::OPEN_READWRITE, 0}.run("UPDATE shop SET backed_up_at = coalesce(backed_up_at, ?)",
                                                           backed_up_at);
        sync_to_disk(partial);
        std::filesystem::rename(partial, destination);
    } catch (...) {
        std::error_code ignored;
        std::filesystem::remove(partial, ignored);
        throw;
    }
    sync_to_disk(std::filesystem::absolute(destination).parent_path());
}

}  // namespace cutplan::sqlite

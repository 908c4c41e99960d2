#include "adapters/sqlite/lock_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <system_error>

#include "adapters/sqlite/connection.hpp"

namespace cutplan::sqlite {
namespace {

/// Ten digits and a line end, so that a note always overwrites the whole of the last.
constexpr std::size_t note_bytes = 11;

}  // namespace

LockFile::LockFile(const std::filesystem::path& database) {
    const std::string path = std::filesystem::weakly_canonical(database).string() + "-lock";
    // Whoever can open the file can lock it, and so keep the daemon from starting.
    file_ = ::open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file_ < 0) {
        const int cause = errno;
        const bool is_full = cause == ENOSPC || cause == EDQUOT;
        throw StoreError{is_disk_fault(cause) ? StoreError::Kind::disk : StoreError::Kind::other,
                         path + " cannot be opened (" + std::generic_category().message(cause) +
                             (is_full ? "); free some space" : "); check that its folder exists and may be written")};
    }
    if (::flock(file_, LOCK_EX | LOCK_NB) != 0) {
        ::close(file_);
        throw StoreError{StoreError::Kind::in_use, database.string() +
                                                       " is in use by another cutplan daemon; stop that one, or give "
                                                       "this one a database of its own"};
    }
}

LockFile::~LockFile() {
    ::close(file_);
}

PlanId LockFile::noted_plan_id() const {
    std::array<char, note_bytes> note{};
    PlanId id = 0;
    if (::pread(file_, note.data(), note.size(), 0) == std::ssize(note)) {
        std::from_chars(note.data(), note.data() + note.size(), id);
    }
    return id > 0 && id <= max_plan_id ? id : 0;
}

void LockFile::note_plan_id(PlanId id) const {
    std::string note = std::to_string(id) + "\n";
    note.insert(0, note_bytes - note.size(), '0');
    [[maybe_unused]] const ssize_t written = ::pwrite(file_, note.data(), note.size(), 0);
}

}  // namespace cutplan::sqlite

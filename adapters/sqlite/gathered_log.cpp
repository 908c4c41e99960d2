#include "adapters/sqlite/gathered_log.hpp"

#include <sqlite3.h>

#include <array>
#include <cstring>
#include <new>
#include <utility>

namespace cutplan::sqlite {
namespace {

constexpr int most_gathered_bytes = 64 * 1024;

/// Stands behind the default VFS's own record of an open log.
struct GatheredLog {
    /// First, so that the file's pointer to its methods leads here.
    sqlite3_io_methods methods;
    const sqlite3_io_methods* plain;
    sqlite3_int64 offset;
    int size;
    std::array<char, most_gathered_bytes> bytes;
};

sqlite3_vfs* plain_vfs() {
    static sqlite3_vfs* const plain = sqlite3_vfs_find(nullptr);
    return plain;
}

int plain_file_bytes() {
    constexpr int alignment = alignof(GatheredLog);
    return (plain_vfs()->szOsFile + alignment - 1) / alignment * alignment;
}

GatheredLog& log_of(sqlite3_file* file) {
    return *reinterpret_cast<GatheredLog*>(const_cast<sqlite3_io_methods*>(file->pMethods));
}

int send_gathered(sqlite3_file* file) {
    GatheredLog& log = log_of(file);
    const int size = std::exchange(log.size, 0);
    return size == 0 ? SQLITE_OK : log.plain->xWrite(file, log.bytes.data(), size, log.offset);
}

int gather_write(sqlite3_file* file, const void* data, int size, sqlite3_int64 offset) {
    GatheredLog& log = log_of(file);
    if (offset != log.offset + log.size || size > most_gathered_bytes - log.size) {
        if (const int result = send_gathered(file); result != SQLITE_OK) {
            return result;
        }
        log.offset = offset;
    }
    if (size > most_gathered_bytes) {
        return log.plain->xWrite(file, data, size, offset);
    }
    std::memcpy(log.bytes.data() + log.size, data, static_cast<std::size_t>(size));
    log.size += size;
    return SQLITE_OK;
}

/// The default method, once the file holds all that was written to it.
template <auto method, typename... Arguments>
int after_sending(sqlite3_file* file, Arguments... arguments) {
    const int result = send_gathered(file);
    return result != SQLITE_OK ? result : (log_of(file).plain->*method)(file, arguments...);
}

/// Closing needs no method of its own: what is still gathered then belongs to no commit.
int open_gathering(sqlite3_vfs* /*vfs*/, const char* name, sqlite3_file* file, int flags, int* flags_out) {
    const int result = plain_vfs()->xOpen(plain_vfs(), name, file, flags, flags_out);
    if (result == SQLITE_OK && (flags & SQLITE_OPEN_MAIN_DB) != 0) {
        // SQLite's default. A build without it pads the log after the sync, and those bytes would stay behind.
        int powersafe = 1;
        file->pMethods->xFileControl(file, SQLITE_FCNTL_POWERSAFE_OVERWRITE, &powersafe);
    }
    if (result == SQLITE_OK && (flags & SQLITE_OPEN_WAL) != 0) {
        auto* log = new (reinterpret_cast<char*>(file) + plain_file_bytes())
            GatheredLog{*file->pMethods, file->pMethods, 0, 0, {}};
        log->methods.xWrite = gather_write;
        log->methods.xSync = after_sending<&sqlite3_io_methods::xSync>;
        log->methods.xRead = after_sending<&sqlite3_io_methods::xRead>;
        log->methods.xTruncate = after_sending<&sqlite3_io_methods::xTruncate>;
        log->methods.xFileSize = after_sending<&sqlite3_io_methods::xFileSize>;
        file->pMethods = &log->methods;
    }
    return result;
}

}  // namespace

const char* gathered_log_vfs() {
    static const char* const name = [] {
        static sqlite3_vfs vfs = *plain_vfs();
        vfs.zName = "cutplan-gathered-log";
        vfs.szOsFile = plain_file_bytes() + static_cast<int>(sizeof(GatheredLog));
        vfs.xOpen = open_gathering;
        sqlite3_vfs_register(&vfs, 0);
        return vfs.zName;
    }();
    return name;
}

}  // namespace cutplan::sqlite

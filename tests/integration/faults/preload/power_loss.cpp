// Cuts the power at the POWER_FAILS_AT-th write, truncation or sync of the files whose paths start with POWER_FILES.
// Each sector that was changed since its file's last sync is then kept, dropped or torn, and the process is killed.
// With POWER_IGNORES_SYNC the disk only pretends to sync.
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <map>
#include <mutex>
#include <random>
#include <string>

namespace {

constexpr off_t sector_bytes = 512;

template <typename Function>
Function* real(const char* name) {
    return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

off_t size_of(int file) {
    struct stat status {};
    fstat(file, &status);
    return status.st_size;
}

/// A file as it was at its last sync, as far as it has changed since.
struct Synced {
    off_t size = 0;
    std::map<off_t, std::string> sectors{};
};

class Disk {
public:
    /// Runs a call that changes the bytes from `start` to `end`.
    template <typename Call>
    auto change(int file, off_t start, off_t end, const Call& call) {
        const std::string path = watched_path(file);
        if (path.empty()) {
            return call();
        }
        const std::lock_guard lock{mutex_};
        count_step();
        Synced& synced = unsynced_.try_emplace(path, Synced{size_of(file)}).first->second;
        for (off_t sector = start - start % sector_bytes; sector < end; sector += sector_bytes) {
            std::string content(sector_bytes, '\0');
            [[maybe_unused]] const ssize_t read = pread(file, content.data(), content.size(), sector);
            synced.sectors.try_emplace(sector, std::move(content));
        }
        return call();
    }

    /// The real disk is not asked: it keeps its power.
    bool sync(int file) {
        const std::string path = watched_path(file);
        if (path.empty()) {
            return false;
        }
        const std::lock_guard lock{mutex_};
        count_step();
        if (std::getenv("POWER_IGNORES_SYNC") == nullptr) {
            unsynced_.erase(path);
        }
        return true;
    }

private:
    [[nodiscard]] std::string watched_path(int file) const {
        std::error_code closed;
        const std::string path = std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(file), closed);
        return path.starts_with(files_) ? path : "";
    }

    void count_step() {
        if (++steps_ == fails_at_) {
            for (const auto& [path, synced] : unsynced_) {
                spoil(path, synced);
            }
            spoil_shared_memory();
            raise(SIGKILL);
        }
    }

    void spoil(const std::string& path, const Synced& synced) {
        const int file = open(path.c_str(), O_RDWR);
        const bool loses_all = random_() % 3 == 0;
        const off_t size = loses_all || random_() % 2 == 0 ? synced.size : size_of(file);
        for (const auto& [start, content] : synced.sectors) {
            const auto fate = loses_all ? 0 : random_() % 4;
            const std::size_t kept = fate == 0 ? 0 : fate == 1 ? random_() % content.size() : content.size();
            real<decltype(pwrite)>("pwrite")(file, content.data() + kept, content.size() - kept,
                                             start + static_cast<off_t>(kept));
        }
        real<decltype(ftruncate)>("ftruncate")(file, size);
    }

    /// SQLite writes it through a mapping, and never syncs it.
    void spoil_shared_memory() {
        const int file = open((files_ + "-shm").c_str(), O_RDWR);
        const std::string noise(sector_bytes, static_cast<char>(random_()));
        real<decltype(pwrite)>("pwrite")(file, noise.data(), noise.size(),
                                         sector_bytes * static_cast<off_t>(random_() % 2));
    }

    const std::string files_ = std::getenv("POWER_FILES");
    const unsigned long fails_at_ = std::stoul(std::getenv("POWER_FAILS_AT"));
    std::mutex mutex_;
    unsigned long steps_ = 0;
    std::mt19937 random_{fails_at_};
    std::map<std::string, Synced> unsynced_;
};

Disk& disk() {
    static auto* const only = new Disk;
    return *only;
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
extern "C" ssize_t pwrite(int file, const void* data, size_t bytes, off_t at) {
    return disk().change(file, at, at + static_cast<off_t>(bytes),
                         [&] { return real<decltype(pwrite)>("pwrite")(file, data, bytes, at); });
}

extern "C" ssize_t pwrite64(int file, const void* data, size_t bytes, off64_t at) {
    return pwrite(file, data, bytes, at);
}

extern "C" int ftruncate(int file, off_t size) noexcept {
    return disk().change(file, size, size_of(file), [&] { return real<decltype(ftruncate)>("ftruncate")(file, size); });
}

extern "C" int ftruncate64(int file, off64_t size) noexcept {
    return ftruncate(file, size);
}

extern "C" int fsync(int file) {
    return disk().sync(file) ? 0 : real<decltype(fsync)>("fsync")(file);
}

extern "C" int fdatasync(int file) {
    return fsync(file);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

#include "daemon/drop/arrivals.hpp"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <utility>

#include "adapters/cutlist/cut_short.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/limits.hpp"
#include "core/model/text.hpp"

namespace cutplan::drop {
namespace {

/// A file that looks cut short gets so many times the settle time to go on.
constexpr int patience = 6;

/// What programs call a file that is not ready, or is theirs.
bool is_passing_name(const std::string& written) {
    const std::string name = ascii_lower(written);
    return name.starts_with('.') || name.starts_with('~') || name.ends_with('~') ||
           is_among(name, "thumbs.db desktop.ini") ||
           is_among(Path{name}.extension().string(),
                    ".tmp .temp .part .partial .filepart .crdownload .download .lock .lck .swp .bak .$$$");
}

/// The kernel gives a read lease only on a file that nobody has open for writing. Nothing if it will not say: for
/// another user's file without CAP_LEASE, and across a network.
std::optional<bool> has_writer(const Path& path) {
    const Descriptor file = open_to_read(path);
    struct statfs system {};
    if (::fstatfs(file.number(), &system) != 0) {
        return std::nullopt;
    }
    const auto type = static_cast<std::uint32_t>(system.f_type);
    if (type == NFS_SUPER_MAGIC || type == CIFS_SUPER_MAGIC || type == SMB2_SUPER_MAGIC) {
        return std::nullopt;
    }
    // A writer that comes just now makes the kernel send a signal, and the usual one would end us.
    if (::fcntl(file.number(), F_SETSIG, SIGURG) == 0 && ::fcntl(file.number(), F_SETLEASE, F_RDLCK) == 0) {
        return false;
    }
    return errno == EAGAIN ? std::optional{true} : std::nullopt;
}

}  // namespace

Arrivals::Arrivals(DropSettings settings, std::function<void(const std::string&)> on_waiting)
    : settings_{std::move(settings)},
      on_waiting_{std::move(on_waiting)},
      events_{::inotify_init1(IN_NONBLOCK | IN_CLOEXEC)} {}

std::optional<Arrival> Arrivals::next() {
    read_events();
    scan();
    std::vector<std::pair<std::int64_t, std::string>> by_age;
    for (const auto& [name, file] : files_) {
        by_age.emplace_back(std::get<2>(file.version), name);
    }
    std::sort(by_age.begin(), by_age.end());
    for (const auto& [time, name] : by_age) {
        if (std::optional<Arrival> arrival = finished(name, files_.at(name))) {
            return arrival;
        }
    }
    return std::nullopt;
}

std::optional<Arrivals::Version> Arrivals::version_of(const std::string& name) const {
    struct stat status {};
    if (::lstat((settings_.folder / name).c_str(), &status) != 0) {
        return std::nullopt;
    }
    const auto ticks = [](const timespec& time) {
        return static_cast<std::int64_t>(static_cast<std::uint64_t>(time.tv_sec) * 1'000'000'000U + time.tv_nsec);
    };
    return Version{status.st_ino, status.st_size, ticks(status.st_mtim), ticks(status.st_ctim)};
}

void Arrivals::read_events() {
    // Each time, as the folder may have been made again. Without events, the other signs still hold.
    ::inotify_add_watch(events_.number(), settings_.folder.c_str(),
                        IN_MODIFY | IN_CLOSE_WRITE | IN_MOVE | IN_DELETE | IN_EXCL_UNLINK);
    std::array<char, 16'384> buffer{};
    for (ssize_t size = 0; (size = ::read(events_.number(), buffer.data(), buffer.size())) > 0;) {
        inotify_event event{};
        for (const char* at = buffer.data(); at < buffer.data() + size; at += sizeof event + event.len) {
            std::memcpy(&event, at, sizeof event);
            const std::string name = event.len == 0 ? "" : at + sizeof event;
            open_.erase(name);
            renamed_.erase(name);
            if ((event.mask & IN_Q_OVERFLOW) != 0) {
                open_.clear();
                renamed_.clear();
            } else if ((event.mask & (IN_MODIFY | IN_MOVED_TO)) != 0) {
                ((event.mask & IN_MODIFY) != 0 ? open_ : renamed_).insert(name);
            }
        }
    }
}

void Arrivals::scan() {
    std::map<std::string, Watched> found;
    for (const std::filesystem::directory_entry& entry : std::filesystem::directory_iterator{settings_.folder}) {
        const std::string name = entry.path().filename().string();
        const bool is_marker = !settings_.marker.empty() && ascii_lower(name).ends_with(ascii_lower(settings_.marker));
        const bool is_ours = name == "done" || name == "rejected";
        if (const auto version = is_passing_name(name) || is_marker || is_ours ? std::nullopt : version_of(name)) {
            const auto old = files_.find(name);
            const bool is_same = old != files_.end() && old->second.version == version;
            found[name] = is_same ? old->second : Watched{*version, Clock::now()};
        }
    }
    files_ = std::move(found);
}

std::string Arrivals::marker_of(const std::string& name) const {
    for (const std::string& marker : {name + settings_.marker, Path{name}.stem().string() + settings_.marker}) {
        if (version_of(marker)) {
            return marker;
        }
    }
    return "";
}

bool Arrivals::is_being_written(const std::string& name) const {
    return has_writer(settings_.folder / name).value_or(open_.contains(name));
}

std::optional<Arrival> Arrivals::finished(const std::string& name, Watched& file) {
    const std::string marker = settings_.marker.empty() ? "" : marker_of(name);
    const bool is_vouched_for = settings_.marker.empty() ? renamed_.contains(name) : !marker.empty();
    const Clock::duration still = Clock::now() - file.since;
    if (!is_vouched_for && still < settings_.settle_time) {
        return std::nullopt;
    }
    std::error_code gone;
    const Path path = settings_.folder / name;
    if (!std::filesystem::is_regular_file(std::filesystem::symlink_status(path, gone))) {
        report(name, file, "is left where it is: only plain files are taken, so put DSTV files in a .zip");
        return std::nullopt;
    }
    if (!settings_.marker.empty() && marker.empty()) {
        report(name, file, "waits for its marker " + in_quotes(name + settings_.marker));
        return std::nullopt;
    }
    if (is_being_written(name)) {
        report(name, file, "waits, as a program has it open for writing");
        return std::nullopt;
    }
    if (!file.flaw && !is_vouched_for) {
        try {
            file.flaw = sign_of_being_cut_short(read_bytes(path, limits::max_file_bytes), settings_.last_line_ends);
        } catch (const std::system_error& error) {
            report(name, file, "waits, as it cannot be read: " + error.code().message());
            return std::nullopt;
        }
    }
    const std::string flaw = is_vouched_for ? "" : file.flaw.value_or("");
    if (!flaw.empty() && still < settings_.settle_time * patience) {
        report(name, file, "waits to be finished, as it " + flaw);
        return std::nullopt;
    }
    return version_of(name) == file.version ? std::optional{Arrival{name, marker, flaw}} : std::nullopt;
}

void Arrivals::report(const std::string& name, Watched& file, const std::string& cause) {
    if (!std::exchange(file.reported, true)) {
        on_waiting_((settings_.folder / name).string() + " " + cause);
    }
}

}  // namespace cutplan::drop

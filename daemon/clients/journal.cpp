#include "daemon/clients/journal.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <fstream>
#include <sstream>
#include <system_error>
#include <utility>

#include "core/model/input_error.hpp"

namespace cutplan {
namespace {

[[noreturn]] void fail_to(const std::string& action, const std::filesystem::path& path) {
    throw std::system_error{errno, std::generic_category(), "cannot " + action + " the state file " + path.string()};
}

/// False if a running simulator has replaced the file since it was opened.
bool is_still_at(int descriptor, const std::filesystem::path& path) {
    struct stat opened {};
    struct stat named {};
    return ::fstat(descriptor, &opened) == 0 && ::stat(path.c_str(), &named) == 0 && opened.st_ino == named.st_ino;
}

void sync_folder_of(const std::filesystem::path& file) {
    const int folder = ::open(file.parent_path().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const bool synced = folder >= 0 && ::fsync(folder) == 0;
    ::close(folder);
    if (!synced) {
        fail_to("replace", file);
    }
}

}  // namespace

Journal::File::File(const std::filesystem::path& path)
    : descriptor{::open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0644)} {
    if (descriptor < 0) {
        fail_to("open", path);
    }
    if (::flock(descriptor, LOCK_EX | LOCK_NB) != 0 || !is_still_at(descriptor, path)) {
        ::close(descriptor);
        throw std::runtime_error{"another simulator is using " + path.string()};
    }
}

Journal::File::~File() {
    ::close(descriptor);
}

Journal::Journal(std::filesystem::path path, std::uintmax_t most_bytes)
    : path_{std::move(path)}, most_bytes_{most_bytes} {
    std::filesystem::create_directories(std::filesystem::absolute(path_).parent_path());
    file_.emplace(path_);
}

std::string Journal::text() const {
    std::ifstream stream{path_, std::ios::binary};
    if (!stream) {
        fail_to("read", path_);
    }
    return (std::ostringstream{} << stream.rdbuf()).str();
}

Memory Journal::replay() {
    const std::string whole = text();
    Memory memory;
    try {
        memory = read_memory(whole);
    } catch (const InputError& error) {
        throw InputError{"invalid", path_.string(), std::string{"is not a simulator's state file: "} + error.what()};
    }
    // A line that a crash cut short never counted.
    size_ = whole.rfind('\n') + 1;
    if (size_ < whole.size() && ::ftruncate(file_->descriptor, static_cast<off_t>(size_)) != 0) {
        fail_to("mend", path_);
    }
    return memory;
}

void Journal::append(const File& file, const std::string& text) const {
    // A short write sets no error; a full disk is its usual cause.
    errno = ENOSPC;
    if (::write(file.descriptor, text.data(), text.size()) != static_cast<ssize_t>(text.size())) {
        fail_to("write", path_);
    }
}

void Journal::add(const std::string& line) {
    const std::lock_guard lock{mutex_};
    // A listener's waiting plans can pass the limit by themselves.
    if (most_bytes_ > 0 && size_ + line.size() >= std::max(most_bytes_, 2 * summary_size_)) {
        summarise();
    }
    append(*file_, line + "\n");
    size_ += line.size() + 1;
}

void Journal::sync() {
    const std::lock_guard lock{mutex_};
    if (::fdatasync(file_->descriptor) != 0) {
        fail_to("write", path_);
    }
}

/// A crash at any point leaves the old file or the new one, and both come to the same.
void Journal::summarise() {
    const std::string summary = memory_text(read_memory(text()));
    const std::filesystem::path target = std::filesystem::canonical(path_);
    const std::filesystem::path beside = target.string() + ".new";
    std::filesystem::remove(beside);
    File next{beside};
    std::filesystem::permissions(beside, std::filesystem::status(target).permissions());
    append(next, summary);
    if (::fdatasync(next.descriptor) != 0 || ::rename(beside.c_str(), target.c_str()) != 0) {
        fail_to("replace", path_);
    }
    std::swap(file_->descriptor, next.descriptor);
    sync_folder_of(target);
    size_ = summary_size_ = summary.size();
}

}  // namespace cutplan

#include "daemon/serve/crash_note.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <fstream>

namespace cutplan {
namespace {

constexpr std::array crash_signals{SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};

/// The hash of a message, and its crashes.
using NoteContent = std::array<std::uint64_t, 2>;

// All that the signal handler may touch.
std::atomic<const char*> note_file = nullptr;
std::atomic<std::uint64_t> message_in_hand = 0;
std::atomic<std::uint64_t> crashes_with_this_one = 0;
std::array<struct sigaction, NSIG> earlier_handlers{};

void note_crash(int signal) {
    if (const NoteContent content{message_in_hand, crashes_with_this_one}; content[1] > 0) {
        const int file = open(note_file, O_WRONLY | O_CREAT | O_CLOEXEC, 0640);
        [[maybe_unused]] const auto written = write(file, content.data(), sizeof content);
    }
    sigaction(signal, &earlier_handlers[static_cast<std::size_t>(signal)], nullptr);
    raise(signal);
}

}  // namespace

CrashNote::CrashNote(const std::filesystem::path& file) : file_{file} {
    NoteContent content{};
    if (std::ifstream{file, std::ios::binary}.read(reinterpret_cast<char*>(content.data()), sizeof content)) {
        noted_message_ = content[0];
        noted_crashes_ = content[1];
    }
    note_file = file_.c_str();
    struct sigaction action {};
    action.sa_handler = note_crash;
    for (const int signal : crash_signals) {
        sigaction(signal, &action, &earlier_handlers.at(static_cast<std::size_t>(signal)));
    }
}

CrashNote::~CrashNote() {
    for (const int signal : crash_signals) {
        sigaction(signal, &earlier_handlers[static_cast<std::size_t>(signal)], nullptr);
    }
}

std::uint64_t CrashNote::begin_message(std::string_view payload) {
    message_in_hand = std::hash<std::string_view>{}(payload);
    noted_is_in_hand_ = noted_crashes_ > 0 && message_in_hand == noted_message_;
    const std::uint64_t crashes = noted_is_in_hand_ ? noted_crashes_ : 0;
    crashes_with_this_one = crashes + 1;
    return crashes;
}

void CrashNote::end_message() {
    crashes_with_this_one = 0;
    if (noted_is_in_hand_) {
        noted_crashes_ = 0;
        std::error_code ignored;
        std::filesystem::remove(file_, ignored);
    }
}

}  // namespace cutplan

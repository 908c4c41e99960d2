#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace cutplan {

/// A message is acknowledged only once it is handled, so one that crashes the daemon comes back after every restart.
/// On a crash, the watchdog's SIGABRT included, this notes which message was in hand. One for each process.
class CrashNote {
public:
    explicit CrashNote(const std::filesystem::path& file);
    ~CrashNote();
    CrashNote(const CrashNote&) = delete;
    CrashNote& operator=(const CrashNote&) = delete;

    /// Returns how many runs in a row this message has crashed.
    std::uint64_t begin_message(std::string_view payload);
    void end_message();

private:
    std::filesystem::path file_;
    std::uint64_t noted_message_ = 0;
    std::uint64_t noted_crashes_ = 0;
    bool noted_is_in_hand_ = false;
};

}  // namespace cutplan

#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tests/support/wait.hpp"

namespace cutplan::test {

using Arguments = std::vector<std::string>;

struct ProcessOptions {
    /// `NAME=value`, on top of the test's own.
    std::vector<std::string> environment{};
    /// Empty: the test's.
    std::string folder{};
    std::string input{};
};

/// A child process with its output captured. Its process group is killed with this object, and the kernel kills it
/// if the thread that started it ends, so start it on a thread that lasts.
class Process {
public:
    /// The program is looked up in PATH.
    explicit Process(const Arguments& command, const ProcessOptions& options = {});
    ~Process();
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;

    [[nodiscard]] pid_t pid() const { return pid_; }
    bool running();
    /// Standard output and standard error so far.
    [[nodiscard]] std::string out() const;
    [[nodiscard]] std::string err() const;

    /// Waits for the text on either stream. Throws if the process ends without it.
    void wait_for_output(std::string_view text);
    /// The exit status, or 128 plus the signal that ended it.
    int wait(std::chrono::milliseconds timeout = patience);
    void signal(int number);
    /// SIGTERM, and the exit status.
    int terminate();
    /// SIGKILL to its process group.
    void kill();

private:
    std::string name_;
    int out_ = -1;
    int err_ = -1;
    pid_t pid_ = -1;
    std::optional<int> status_;
};

struct Finished {
    int status = 0;
    std::string out{};
    std::string err{};
};

Finished run(const Arguments& command, const ProcessOptions& options = {});

/// The built `cutplan`, followed by the arguments. CUTPLAN_PROGRAM in the environment names another build to test.
Arguments cutplan_command(const Arguments& arguments);
Finished run_cutplan(const Arguments& arguments, const ProcessOptions& options = {});

}  // namespace cutplan::test

#include "tests/support/process.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <map>
#include <system_error>

namespace cutplan::test {
namespace {

/// A file in memory: unlike a pipe, it never makes the child wait.
int memory_file(std::string_view content, int flags) {
    const int file = memfd_create("captured", MFD_CLOEXEC);
    if (file < 0 || pwrite(file, content.data(), content.size(), 0) < 0 || fcntl(file, F_SETFL, flags) != 0) {
        throw std::system_error{errno, std::generic_category(), "cannot capture output"};
    }
    return file;
}

std::string content_of(int file) {
    std::string content;
    std::array<char, 65536> block{};
    for (ssize_t bytes = 0;
         (bytes = pread(file, block.data(), block.size(), static_cast<off_t>(content.size()))) > 0;) {
        content.append(block.data(), static_cast<std::size_t>(bytes));
    }
    return content;
}

Arguments environment_with(const Arguments& extra) {
    Arguments all{"TSAN_OPTIONS=halt_on_error=1 suppressions=" TSAN_SUPPRESSIONS};
    for (char** entry = environ; *entry != nullptr; ++entry) {
        all.emplace_back(*entry);
    }
    all.insert(all.end(), extra.begin(), extra.end());
    std::map<std::string, std::string> last_of_name;
    for (const std::string& entry : all) {
        last_of_name[entry.substr(0, entry.find('='))] = entry;
    }
    all.clear();
    for (const auto& named : last_of_name) {
        all.push_back(named.second);
    }
    return all;
}

std::vector<char*> null_ended(const Arguments& texts) {
    std::vector<char*> pointers;
    for (const std::string& text : texts) {
        pointers.push_back(const_cast<char*>(text.c_str()));
    }
    pointers.push_back(nullptr);
    return pointers;
}

}  // namespace

Process::Process(const Arguments& command, const ProcessOptions& options)
    : name_{command.at(0)}, out_{memory_file("", O_APPEND)}, err_{memory_file("", O_APPEND)} {
    const int input = memory_file(options.input, 0);
    const Arguments environment = environment_with(options.environment);
    const std::vector<char*> argv = null_ended(command);
    const std::vector<char*> envp = null_ended(environment);
    const pid_t parent = getpid();
    pid_ = fork();
    if (pid_ == 0) {
        setpgid(0, 0);
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        std::signal(SIGPIPE, SIG_DFL);
        std::signal(SIGINT, SIG_DFL);
        dup2(input, STDIN_FILENO);
        dup2(out_, STDOUT_FILENO);
        dup2(err_, STDERR_FILENO);
        closefrom(STDERR_FILENO + 1);
        if (getppid() == parent && (options.folder.empty() || chdir(options.folder.c_str()) == 0)) {
            execvpe(argv[0], argv.data(), envp.data());
        }
        _exit(127);
    }
    close(input);
    if (pid_ < 0) {
        throw std::system_error{errno, std::generic_category(), "cannot start " + name_};
    }
    setpgid(pid_, pid_);
}

Process::~Process() {
    kill();
    close(out_);
    close(err_);
}

bool Process::running() {
    siginfo_t ended{};
    if (!status_ && waitid(P_PID, static_cast<id_t>(pid_), &ended, WEXITED | WNOHANG | WNOWAIT) == 0 &&
        ended.si_pid != 0) {
        kill();
    }
    return !status_;
}

std::string Process::out() const {
    return content_of(out_);
}

std::string Process::err() const {
    return content_of(err_);
}

void Process::wait_for_output(std::string_view text) {
    const auto shown = [&] { return (out() + err()).find(text) != std::string::npos; };
    if (!eventually([&] { return shown() || !running(); }) || !shown()) {
        throw std::runtime_error{name_ + " never wrote \"" + std::string{text} + "\", but:\n" + out() + err()};
    }
}

int Process::wait(std::chrono::milliseconds timeout) {
    if (!eventually([this] { return !running(); }, timeout)) {
        throw std::runtime_error{name_ + " did not end; it wrote:\n" + out() + err()};
    }
    return status_.value_or(-1);
}

void Process::signal(int number) {
    if (running()) {
        ::kill(pid_, number);
    }
}

int Process::terminate() {
    signal(SIGTERM);
    return wait();
}

void Process::kill() {
    if (status_) {
        return;
    }
    // Until the child is reaped, its id cannot pass to another process group.
    ::kill(-pid_, SIGKILL);
    int status = 0;
    waitpid(pid_, &status, 0);
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

Finished run(const Arguments& command, const ProcessOptions& options) {
    Process process{command, options};
    const int status = process.wait();
    return {status, process.out(), process.err()};
}

Arguments cutplan_command(const Arguments& arguments) {
    const char* other_build = std::getenv("CUTPLAN_PROGRAM");
    Arguments command{other_build == nullptr ? CUTPLAN_PROGRAM : other_build};
    command.insert(command.end(), arguments.begin(), arguments.end());
    return command;
}

Finished run_cutplan(const Arguments& arguments, const ProcessOptions& options) {
    return run(cutplan_command(arguments), options);
}

}  // namespace cutplan::test

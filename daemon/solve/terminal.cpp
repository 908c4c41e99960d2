#include "daemon/solve/terminal.hpp"

#include <unistd.h>

#include <csignal>
#include <iostream>

#include "core/model/text.hpp"

namespace cutplan {
namespace {

constexpr const char* erase_line = "\r\x1b[K";

std::atomic<bool> interrupted{false};
std::atomic<std::chrono::steady_clock::time_point> first_interrupt{};

// Wrappers such as `timeout` deliver one interrupt twice, which must not lose the plan.
void on_interrupt(int number) {
    const auto now = std::chrono::steady_clock::now();
    if (!interrupted.exchange(true)) {
        first_interrupt = now;
    } else if (now - first_interrupt.load() >= std::chrono::seconds{1}) {
        std::signal(number, SIG_DFL);
        std::raise(number);
    }
}

}  // namespace

const std::atomic<bool>& catch_interrupts() {
    struct sigaction action {};
    action.sa_handler = on_interrupt;
    action.sa_flags = SA_RESTART;
    sigfillset(&action.sa_mask);
    sigaction(SIGINT, &action, nullptr);
    sigaction(SIGTERM, &action, nullptr);
    return interrupted;
}

ProgressLine::ProgressLine() : on_terminal_{isatty(STDERR_FILENO) == 1} {}

ProgressLine::~ProgressLine() {
    if (shown_) {
        std::cerr << erase_line;
    }
}

void ProgressLine::show(const std::string& material, const SearchProgress& best) {
    const auto now = std::chrono::steady_clock::now();
    if (!on_terminal_ || now < next_) {
        return;
    }
    next_ = now + std::chrono::milliseconds{200};
    shown_ = true;
    std::cerr << erase_line + std::to_string(std::chrono::floor<std::chrono::seconds>(now - began_).count()) + " s  " +
                     (material.empty() ? "" : printable(material.substr(0, 20)) + ": ") +
                     std::to_string(best.stock_used) + " stock, " + std::to_string(best.patterns) +
                     " patterns (Ctrl-C takes this plan)";
}

}  // namespace cutplan

#pragma once

#include <chrono>
#include <thread>

/// What the integration tests and benchmarks share. A wait that runs out throws, which fails the test.
namespace cutplan::test {

/// Generous, as the machine may be very busy. No passing test waits this long.
inline constexpr std::chrono::seconds patience{60};

/// Whether the condition came true in time.
template <typename Condition>
[[nodiscard]] bool eventually(const Condition& condition, std::chrono::milliseconds timeout = patience) {
    const auto deadline = std::chrono::steady_clock::now() + timeout;
    while (!condition()) {
        if (std::chrono::steady_clock::now() > deadline) {
            return false;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds{5});
    }
    return true;
}

}  // namespace cutplan::test

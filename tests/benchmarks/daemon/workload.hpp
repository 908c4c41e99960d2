#pragma once

#include <chrono>
#include <random>
#include <string>

#include "tests/support/daemon.hpp"

namespace cutplan::test {

inline constexpr int benchmark_materials = 10;

/// `saw-1` cuts the materials `near-0` to `near-9`, and `saw-2` cuts `far-0` to `far-9`.
std::string benchmark_settings();

/// Orders of three lines, from a catalogue of 40 lengths, that take the materials in turn.
class OrderSource {
public:
    std::string next(const std::string& family = "near");

private:
    std::mt19937 random_{1};
    int made_ = 0;
};

/// Sends the orders all at once, and waits for their receipts.
void flood(Peer& peer, OrderSource& orders, int count, const std::string& family = "near");

/// The processor time of the threads that the process has now.
std::chrono::nanoseconds processor_time(const Process& process);
double resident_megabytes(const Process& process);
/// Waits until the daemon has planned and published all that it is going to.
void settle(const Process& daemon);

}  // namespace cutplan::test

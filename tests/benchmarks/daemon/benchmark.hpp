#pragma once

#include <cstdint>
#include <string>

#include "tests/benchmarks/daemon/workload.hpp"

namespace cutplan::test {

struct BenchmarkOptions {
    std::string program{};
    /// The larger backlog; the smaller is a tenth of it.
    int orders = 10'000;
    Workload workload{};
};

// Each prints a Markdown table, and returns whether its targets hold.
bool measure_backlog(const BenchmarkOptions& options);
bool measure_stream(const BenchmarkOptions& options);
bool measure_intake(const BenchmarkOptions& options);

/// The least that a Paho client can do: it commits one row for each message, and answers only the message `last`.
/// Runs until it is killed.
[[noreturn]] void run_bare_client(std::uint16_t port, const std::string& database);

}  // namespace cutplan::test

#include <CLI/CLI.hpp>
#include <iostream>
#include <map>

#include "tests/benchmarks/daemon/benchmark.hpp"
#include "tests/support/process.hpp"

namespace {

int run_benchmarks(int argc, char** argv) {
    using namespace cutplan::test;
    const std::map<std::string, bool (*)(const BenchmarkOptions&)> measures{
        {"backlog", measure_backlog}, {"stream", measure_stream}, {"intake", measure_intake}};
    BenchmarkOptions options{.program = cutplan_command({}).front()};
    std::vector<std::string> parts{"backlog", "stream", "intake"};
    std::pair<std::uint16_t, std::string> bare_client;

    CLI::App app{"Measures the real daemon through a real Mosquitto. Exits with 1 if a target is missed."};
    app.add_option("PART", parts, "Default: all")->check(CLI::IsMember(measures));
    app.add_option("--program", options.program, "The cutplan to measure (default: this build's)");
    app.add_option("--orders", options.orders, "The larger backlog, which scales every part (default 10000)")
        ->check(CLI::Range(500, 1'000'000));
    app.add_option("--materials", options.workload.materials, "That the orders take in turn (default 20)")
        ->check(CLI::Range(1, 1000));
    app.add_option("--lengths", options.workload.lengths, "That their lines choose from (default 40)")
        ->check(CLI::Range(1, Workload::most_lengths));
    app.add_option("--bare-client", bare_client)->group("");
    CLI11_PARSE(app, argc, argv);

    if (bare_client.first != 0) {
        run_bare_client(bare_client.first, bare_client.second);
    }
    bool holds = true;
    for (const std::string& part : parts) {
        holds &= measures.at(part)(options);
        std::cout << std::endl;
    }
    return holds ? 0 : 1;
}

}  // namespace

int main(int argc, char** argv) {
    try {
        return run_benchmarks(argc, argv);
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 2;
    }
}

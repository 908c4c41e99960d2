// Measures the real daemon through a real Mosquitto, beside bare Paho clients. Exits with 1 if a target is missed.
// Usage: daemon_benchmark [history | backlog | footprint [ORDERS]]
#include <iostream>
#include <vector>

#include "tests/benchmarks/daemon/benchmark.hpp"

namespace {

bool run_benchmarks(const std::vector<std::string>& arguments) {
    using namespace cutplan::test;
    constexpr int usual_orders = 6000;
    const std::string part = arguments.empty() ? "all" : arguments.front();
    if (part == "bare") {
        run_bare_client(arguments.at(1), static_cast<std::uint16_t>(std::stoi(arguments.at(2))), arguments.at(3));
    }
    if (part != "all" && part != "history" && part != "backlog" && part != "footprint") {
        throw std::invalid_argument{"usage: daemon_benchmark [history | backlog | footprint [ORDERS]]"};
    }
    bool holds = part == "footprint" || measure_speed(part != "backlog", part != "history");
    if (part == "all" || part == "footprint") {
        std::cout << std::endl;
        holds &= measure_footprint(arguments.size() > 1 ? std::stoi(arguments[1]) : usual_orders);
    }
    return holds;
}

}  // namespace

int main(int argc, char** argv) {
    try {
        return run_benchmarks({argv + 1, argv + argc}) ? 0 : 1;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 2;
    }
}

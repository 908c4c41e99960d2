#pragma once

#include <nlohmann/json.hpp>
#include <random>
#include <string>

namespace cutplan::test {

inline constexpr int benchmark_machines = 10;

struct Workload {
    static constexpr int most_lengths = 1880;

    int materials = 20;
    /// In the catalogue, evenly spread from 400 mm on.
    int lengths = 40;
};

/// `saw-0` to `saw-9`, of three speeds and two kerfs. Each cuts half of the materials.
std::string benchmark_settings(const Workload& workload);

/// Orders of three lines, from the catalogue, that take the materials in turn.
class OrderSource {
public:
    explicit OrderSource(const Workload& workload) : workload_{workload} {}

    /// Due dates advance with the orders at a pace that the saws can keep, and scatter over five days.
    nlohmann::json next(bool dated = true);
    [[nodiscard]] int made() const { return made_; }

private:
    Workload workload_;
    std::mt19937 random_{1};
    int made_ = 0;
};

}  // namespace cutplan::test

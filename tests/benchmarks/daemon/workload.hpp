#pragma once

#include <nlohmann/json.hpp>
#include <random>
#include <string>

namespace cutplan::test {

inline constexpr int benchmark_machines = 10;
inline constexpr int benchmark_materials = 20;

/// `saw-0` to `saw-9`, of three speeds and two kerfs. Each material can be cut on five of them.
std::string benchmark_settings();

/// Orders of three lines, from a catalogue of 40 lengths, that take the materials in turn.
class OrderSource {
public:
    /// Due dates advance with the orders at a pace that the saws can keep, and scatter over five days.
    nlohmann::json next(bool dated = true);
    [[nodiscard]] int made() const { return made_; }

private:
    std::mt19937 random_{1};
    int made_ = 0;
};

}  // namespace cutplan::test

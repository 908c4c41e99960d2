#include "tests/benchmarks/daemon/workload.hpp"

#include <fmt/chrono.h>
#include <fmt/core.h>

namespace cutplan::test {

std::string benchmark_settings(const Workload& workload) {
    std::string settings = "[http]\nlisten = '127.0.0.1:0'\n";
    for (int machine = 0; machine < benchmark_machines; ++machine) {
        // The times are stated, or the daemon would fit them to reports that come within milliseconds.
        settings += fmt::format(
            "[[machines]]\nid = 'saw-{}'\nkerf = {}\nload_time = 30\ncut_time = {}\nchangeover_time = 90\n"
            "material_change_time = 120\nmaterials = [",
            machine, machine < 6 ? 3 : 4, 10 + machine % 3 * 5);
        for (int material = 0; material < (workload.materials + 1) / 2; ++material) {
            settings += fmt::format(
                "'profile-{}', ", (machine * workload.materials / benchmark_machines + material) % workload.materials);
        }
        settings += "]\n";
    }
    for (int material = 0; material < workload.materials; ++material) {
        settings += fmt::format("[[stock]]\nmaterial = 'profile-{}'\nlength = 6000\n", material);
    }
    return settings;
}

nlohmann::json OrderSource::next(bool dated) {
    constexpr std::time_t seconds_for_each = 50;
    constexpr std::time_t day = std::time_t{24} * 3600;
    const int step = Workload::most_lengths / workload_.lengths;
    ++made_;
    nlohmann::json order{{"order_id", fmt::format("SO-{:07}", made_)},
                         {"material", fmt::format("profile-{}", made_ % workload_.materials)}};
    for (int line = 0; line < 3; ++line) {
        const int length = 400 + static_cast<int>(random_() >> 1U) % workload_.lengths * step;
        order["lines"].push_back({{"length", length}, {"quantity", 1 + random_() % 8}});
    }
    if (dated) {
        const std::time_t due =
            std::time(nullptr) + day / 3 + made_ * seconds_for_each + static_cast<std::time_t>(random_() % (5 * day));
        order["due"] = fmt::format("{:%FT%TZ}", fmt::gmtime(due));
    }
    return order;
}

}  // namespace cutplan::test

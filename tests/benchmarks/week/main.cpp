// A simulated week on three saws, through the real shop rules, database and scheduler.
// Usage: week_benchmark [WEEKS [ORDERS_PER_WEEK [EFFORT [ROW...]]]]

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <set>

#include "tests/benchmarks/week/week.hpp"

namespace cutplan::week {
namespace {

struct Policy {
    const char* name;
    bool known_ahead = false;
    std::unique_ptr<Rule> (*rule)(const ShopSettings&, double effort) = shop_rule;
    std::optional<Duration> release_ahead{};
    bool recall = false;
    bool fits_times = false;
    std::optional<Length> min_remnant{};
    Fraction remnant_value{};
};

constexpr Length kept_rest = Length::from_mm(1500);
constexpr std::array<Policy, 10> policies{{
    {.name = "version 1.0's rule", .rule = pool_rule},
    {.name = "the schedule"},
    {.name = "with no limit to a release", .release_ahead = max_machine_time},
    {.name = "with `recall`", .recall = true},
    {.name = "with times left out, and fitted", .fits_times = true},
    {.name = "with remnants from 1,500 mm", .min_remnant = kept_rest},
    {.name = "the same, `remnant_value` 0.8", .min_remnant = kept_rest, .remnant_value = {800'000}},
    {.name = "known ahead: version 1.0's rule", .known_ahead = true, .rule = pool_rule},
    {.name = "known ahead: the schedule", .known_ahead = true},
    {.name = "known ahead: one schedule, released at once", .known_ahead = true, .rule = at_once_rule},
}};

struct Arguments {
    unsigned weeks = 2;
    Count orders = 170;
    double effort = 0.02;
    /// From 1. Empty: all.
    std::set<std::size_t> rows{};
};

ShopSettings settings_for(const Policy& policy) {
    ShopSettings settings = three_saws();
    for (MachineSettings& saw : settings.machines) {
        saw.release_ahead = policy.release_ahead;
        saw.recall = policy.recall;
        saw.limits.min_remnant = policy.min_remnant;
        saw.limits.remnant_value = policy.remnant_value;
        if (policy.fits_times) {
            saw.times = {};
            saw.stated = {};
        }
    }
    return settings;
}

/// The median, and what nine in ten stay within.
std::string spread_text(std::vector<Duration> times) {
    if (times.empty()) {
        return "";
    }
    std::sort(times.begin(), times.end());
    const auto minutes = [&](std::size_t tenths) {
        return std::chrono::round<std::chrono::minutes>(times[times.size() * tenths / 10]).count();
    };
    return fmt::format("{}, {} min", minutes(5), minutes(9));
}

void print_row(const Policy& policy, const Arguments& arguments) {
    Totals totals;
    for (unsigned seed = 1; seed <= arguments.weeks; ++seed) {
        const auto rule = policy.rule(settings_for(policy), arguments.effort);
        play_week(*rule, random_week(seed, arguments.orders, policy.known_ahead), seed, totals);
    }
    const auto mean = [&](std::int64_t sum) { return static_cast<double>(sum) / arguments.weeks; };
    const auto [made, kept] = totals.announcements;
    const Length bought = bar * totals.bars;
    fmt::print("| {} | {:.0f} | {:.1f}% | {:.0f} | {:.1f} | {:.1f} h | {} | {} | {} |\n", policy.name,
               mean(totals.bars), 100 * mean((bought - totals.product - totals.remnants_left).nm()) / mean(bought.nm()),
               mean(totals.changeovers), mean(totals.late_orders), mean(totals.idle.count()) / 3.6e6,
               spread_text(totals.rush_times), spread_text(totals.estimate_errors),
               made == 0 ? "" : fmt::format("{}%", 100 * kept / made));
    std::fflush(stdout);
}

void compare_policies(const Arguments& arguments) {
    fmt::print("{} weeks of {} orders, effort {}; means per week\n\n", arguments.weeks, arguments.orders,
               arguments.effort);
    fmt::print(
        "| rule | new bars | waste | changeovers | late orders | idle | a rush order takes | first `ready_at` is off "
        "by | queue holds |\n");
    fmt::print("| --- | --- | --- | --- | --- | --- | --- | --- | --- |\n");
    for (std::size_t row = 1; row <= policies.size(); ++row) {
        if (arguments.rows.empty() || arguments.rows.contains(row)) {
            print_row(policies.at(row - 1), arguments);
        }
    }
}

}  // namespace
}  // namespace cutplan::week

int main(int count, char** words) {
    try {
        cutplan::week::Arguments arguments;
        arguments.weeks = count > 1 ? static_cast<unsigned>(std::stoul(words[1])) : arguments.weeks;
        arguments.orders = count > 2 ? std::stol(words[2]) : arguments.orders;
        arguments.effort = count > 3 ? std::stod(words[3]) : arguments.effort;
        for (int word = 4; word < count; ++word) {
            arguments.rows.insert(std::stoul(words[word]));
        }
        cutplan::week::compare_policies(arguments);
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "week_benchmark: %s\n", error.what());
        return 1;
    }
}

#include "tests/benchmarks/week/week.hpp"

#include <algorithm>
#include <array>
#include <random>

namespace cutplan::week {
namespace {

using namespace std::chrono_literals;

constexpr std::array<const char*, 4> materials{"tube-40", "tube-60", "flat-50", "angle-30"};
constexpr Timestamp monday = std::chrono::sys_days{std::chrono::year{2027} / 1 / 4};
constexpr std::chrono::seconds working_week = 40h;

class Dice {
public:
    explicit Dice(unsigned seed) : random_{seed} {}

    Count between(Count least, Count most) {
        return least + static_cast<Count>(random_() % static_cast<std::uint64_t>(most - least + 1));
    }

private:
    std::mt19937_64 random_;
};

struct Saw {
    std::optional<Timestamp> done_at{};
    std::string material{};
    PatternKey pattern{};
};

Duration begin_work(Saw& saw, const Work& work, const MachineTimes& times, Totals& totals) {
    Count pieces = 0;
    for (const Cut& cut : work.pattern.cuts) {
        pieces += cut.count;
        totals.product += cut.length * cut.count;
    }
    totals.bars += work.pattern.stock_length == bar ? 1 : 0;
    Duration time = times.for_stock_piece(pieces);
    if (saw.material != work.material || saw.pattern != key_of(work.pattern)) {
        ++totals.changeovers;
        time += times.changeover + times.to_change_material(saw.material, work.material);
    }
    saw = {{}, work.material, key_of(work.pattern)};
    return time;
}

void judge_orders(const Rule& rule, const Arrivals& arrivals, const std::map<std::string, Timestamp>& estimates,
                  Totals& totals) {
    for (const auto& [at, orders] : arrivals) {
        for (const Order& order : orders) {
            const Timestamp completed = rule.completed_at(order.id);
            totals.late_orders += completed > order.due_at ? 1 : 0;
            if (order.priority > 0) {
                totals.rush_times.push_back(completed - at);
            }
            if (const auto estimate = estimates.find(order.id); estimate != estimates.end()) {
                totals.estimate_errors.push_back(std::chrono::abs(completed - estimate->second));
            }
        }
    }
    totals.remnants_left += rule.remnants_left();
    totals.announcements.made += rule.announcements().made;
    totals.announcements.kept += rule.announcements().kept;
}

}  // namespace

Arrivals random_week(unsigned seed, Count orders, bool known_ahead) {
    Dice dice{seed};
    Arrivals arrivals;
    for (Count number = 1; number <= orders; ++number) {
        const Timestamp at = monday + std::chrono::seconds{dice.between(0, working_week.count())};
        const bool is_rush = dice.between(1, 10) == 1;
        Order order{.id = std::to_string(number), .priority = is_rush && !known_ahead ? 1 : 0};
        order.due_at = at + std::chrono::minutes{is_rush ? dice.between(90, 180) : dice.between(240, 960)};
        order.due = time_text(*order.due_at);
        const char* material = materials.at(static_cast<std::size_t>(dice.between(0, std::ssize(materials) - 1)));
        for (Count line = dice.between(1, 6); line > 0; --line) {
            order.lines.push_back(
                {std::to_string(line), material, Length::from_mm(5 * dice.between(60, 640)), dice.between(1, 40)});
        }
        arrivals[known_ahead ? monday : at].push_back(std::move(order));
    }
    return arrivals;
}

ShopSettings three_saws() {
    const auto saw = [](const char* id, Count kerf, MachineTimes times) {
        return MachineSettings{.id = id,
                               .limits = {.kerf = Length::from_mm(kerf), .trim_start = Length::from_mm(10)},
                               .times = std::move(times),
                               .stated = {true, true, true, true}};
    };
    ShopSettings settings{.machines = {saw("fast", 3, {20s, 10s, 120s, 180s}), saw("plain", 3, {30s, 15s, 90s, 120s}),
                                       saw("old", 4, {45s, 25s, 60s, 120s})}};
    settings.machines.back().materials = {"tube-*", "flat-50"};
    for (const char* material : materials) {
        settings.stock.push_back({material, bar});
    }
    return settings;
}

void play_week(Rule& rule, const Arrivals& arrivals, unsigned seed, Totals& totals) {
    const ShopSettings truth = three_saws();
    Dice dice{seed};
    std::vector<Saw> saws(truth.machines.size());
    std::map<std::string, Timestamp> estimates;
    auto next = arrivals.begin();
    for (Timestamp now = next->first; now != Timestamp::max();) {
        for (std::size_t place = 0; place < saws.size(); ++place) {
            if (saws[place].done_at == now) {
                saws[place].done_at.reset();
                rule.finish(place, now);
            }
        }
        if (next != arrivals.end() && next->first == now) {
            rule.submit(next->second, now);
            for (const Order& order : next++->second) {
                if (const std::optional<Timestamp> ready = rule.ready_at(order.id)) {
                    estimates[order.id] = *ready;
                }
            }
        }
        Timestamp then = next == arrivals.end() ? Timestamp::max() : next->first;
        for (std::size_t place = 0; place < saws.size(); ++place) {
            Saw& saw = saws[place];
            if (const std::optional<Work> work = saw.done_at ? std::nullopt : rule.begin(place, now)) {
                const Duration time = begin_work(saw, *work, truth.machines[place].times, totals);
                saw.done_at = now + time * dice.between(80, 120) / 100;
            }
            then = std::min(then, saw.done_at.value_or(then));
        }
        const auto standing = std::count_if(saws.begin(), saws.end(), [](const Saw& saw) { return !saw.done_at; });
        totals.idle += standing < std::ssize(saws) ? (then - now) * standing : Duration{};
        now = then;
    }
    judge_orders(rule, arrivals, estimates, totals);
}

}  // namespace cutplan::week

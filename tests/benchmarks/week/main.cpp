// A simulated week on one saw, through the real shop rules, database and planner.
// Usage: week_benchmark [WEEKS [ORDERS_PER_WEEK [EFFORT]]]

#include <fmt/format.h>

#include <array>
#include <cstdio>
#include <random>

#include "adapters/lp/lp_solve.hpp"
#include "adapters/sqlite/sqlite_store.hpp"
#include "core/shop/shop.hpp"

namespace cutplan {
namespace {

using namespace std::chrono_literals;

constexpr std::array<const char*, 4> materials{"tube-40", "tube-60", "flat-50", "angle-30"};
constexpr Length bar = Length::from_mm(6000);
constexpr std::chrono::seconds working_week = 40h;
constexpr std::chrono::seconds time_per_changeover = 90s;
constexpr std::chrono::seconds time_per_stock = 30s;
constexpr std::chrono::seconds time_per_piece = 15s;

struct Policy {
    const char* name;
    Method method;
    bool pools;
    std::optional<Length> min_remnant{};
    Count setup_cost = 0;
};

constexpr std::array<Policy, 6> policies{{
    {"each order alone, `prpgd`", Method::prpgd, false},
    {"each order alone, `search`", Method::search, false},
    {"pooled", Method::search, true},
    {"pooled, remnants from 500 mm", Method::search, true, Length::from_mm(500)},
    {"pooled, remnants from 1,500 mm", Method::search, true, Length::from_mm(1500)},
    {"the same, `setup_cost` 3000", Method::search, true, Length::from_mm(1500), 3000},
}};

struct Arrival {
    Timestamp at;
    Order order;
};

struct Totals {
    Count bars = 0;
    Count changeovers = 0;
    Length product;
    Length remnants_left;
    std::chrono::duration<double, std::ratio<3600>> lead_time{};
    Count orders = 0;
};

std::vector<Arrival> random_week(unsigned seed, Count orders) {
    std::mt19937_64 random{seed};
    const auto between = [&](Count least, Count most) {
        return least + static_cast<Count>(random() % static_cast<std::uint64_t>(most - least + 1));
    };
    std::vector<Arrival> week;
    for (Count number = 1; number <= orders; ++number) {
        Order order{.id = std::to_string(number), .priority = between(1, 10) == 1 ? 1 : 0};
        const char* material = materials.at(static_cast<std::size_t>(between(0, std::ssize(materials) - 1)));
        for (Count line = between(1, 6); line > 0; --line) {
            order.lines.push_back(
                {std::to_string(line), material, Length::from_mm(5 * between(60, 640)), between(1, 16)});
        }
        week.push_back({Timestamp{std::chrono::seconds{between(0, working_week.count())}}, std::move(order)});
    }
    std::stable_sort(week.begin(), week.end(), [](const Arrival& a, const Arrival& b) { return a.at < b.at; });
    return week;
}

ShopSettings settings_for(const Policy& policy) {
    Machine saw{
        .kerf = Length::from_mm(3), .trim_start = Length::from_mm(10), .setup_cost = Cost::whole(policy.setup_cost)};
    saw.min_remnant = policy.min_remnant;
    ShopSettings settings{.machines = {{"saw", {"*"}, saw}}};
    for (const char* material : materials) {
        settings.stock.push_back({material, bar});
    }
    // A draft takes whole orders, so with room for one line it takes exactly one.
    settings.draft_lines = policy.pools ? settings.draft_lines : 1;
    return settings;
}

class Week {
public:
    Week(const Policy& policy, double effort, Totals& totals)
        : options_{.plan = {.method = policy.method, .effort = effort}},
          shop_{settings_for(policy), store_, {}},
          totals_{totals} {}

    void run(const std::vector<Arrival>& arrivals) {
        auto next = arrivals.begin();
        for (;;) {
            for (; next != arrivals.end() && next->at <= now_; ++next) {
                shop_.submit(next->order, next->at);
            }
            if (!cut_next_plan()) {
                if (next == arrivals.end()) {
                    break;
                }
                now_ = next->at;
            }
        }
        for (const Arrival& arrival : arrivals) {
            totals_.lead_time += store_.find_order(arrival.order.id).value().completed_at.value() - arrival.at;
            ++totals_.orders;
        }
        for (const auto& [key, remnant] : store_.load().stock) {
            totals_.remnants_left += remnant.length * remnant.quantity;
        }
    }

private:
    void command(Action action, std::optional<PlanId> plan = {}) {
        shop_.command({"saw", std::to_string(++requests_), action, plan}, now_);
    }

    /// The saw is held between plans, so that drafting runs once for each plan and not for each order.
    bool cut_next_plan() {
        command(Action::hold);
        while (const std::optional<DraftTask> task = shop_.next_draft_task()) {
            shop_.take_drafts(make_drafts(*task, options_,
                                          [](const Problem& problem, const PlanOptions& options) {
                                              return plan_cutting(problem, options, make_lp_solve);
                                          }),
                              now_);
        }
        command(Action::resume);
        const std::shared_ptr<const ReleasedPlan> released = shop_.latest_plan("saw");
        if (!released || released->ended()) {
            return false;
        }
        if (released->plan->summary.method != options_.plan.method) {
            throw std::runtime_error{"another method stood in for the one that is measured"};
        }
        command(Action::hold);
        Count seq = 0;
        for (const Pattern& pattern : released->plan->patterns) {
            count(pattern);
            shop_.report({"saw", released->id, ++seq, pattern.repeat}, now_);
        }
        shop_.take_updates();
        return true;
    }

    void count(const Pattern& pattern) {
        ++totals_.changeovers;
        totals_.bars += pattern.stock_length == bar ? pattern.repeat : 0;
        now_ += time_per_changeover + time_per_stock * pattern.repeat;
        for (const Cut& cut : pattern.cuts) {
            totals_.product += cut.length * cut.count * pattern.repeat;
            now_ += time_per_piece * cut.count * pattern.repeat;
        }
    }

    DraftOptions options_;
    SqliteStore store_{":memory:"};
    Shop shop_;
    Totals& totals_;
    Timestamp now_;
    Count requests_ = 0;
};

void compare_policies(unsigned weeks, Count orders, double effort) {
    fmt::print("{} weeks of {} orders, effort {}; means per week\n\n", weeks, orders, effort);
    fmt::print("| planning | new bars | changeovers | waste | remnants left | order to completion |\n");
    fmt::print("| --- | --- | --- | --- | --- | --- |\n");
    for (const Policy& policy : policies) {
        Totals totals;
        for (unsigned seed = 1; seed <= weeks; ++seed) {
            Week{policy, effort, totals}.run(random_week(seed, orders));
        }
        const auto metres = [&](Length length) { return static_cast<double>(length.nm()) / 1e9 / weeks; };
        const Length bought = bar * totals.bars;
        fmt::print("| {} | {:.0f} | {:.0f} | {:.1f}% | {:.0f} m | {:.1f} h |\n", policy.name,
                   static_cast<double>(totals.bars) / weeks, static_cast<double>(totals.changeovers) / weeks,
                   100 * metres(bought - totals.product - totals.remnants_left) / metres(bought),
                   metres(totals.remnants_left), totals.lead_time.count() / static_cast<double>(totals.orders));
    }
}

}  // namespace
}  // namespace cutplan

int main(int count, char** arguments) {
    try {
        cutplan::compare_policies(count > 1 ? static_cast<unsigned>(std::stoul(arguments[1])) : 3,
                                  count > 2 ? std::stol(arguments[2]) : 150,
                                  count > 3 ? std::stod(arguments[3]) : 0.05);
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "week_benchmark: %s\n", error.what());
        return 1;
    }
}

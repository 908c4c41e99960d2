#include "core/schedule/search/annealing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/schedule/base/tuning.hpp"

namespace cutplan::schedule {
namespace {

constexpr Work work_for_a_try{120};
constexpr int tries_between_looks = 32;
constexpr double most_rounds = 64;
/// In a small schedule, one step can cost a stock piece or a late hour.
constexpr std::array round_heats{1.0, 4.0, 16.0, 64.0};

/// From `first` to `last` in equal ratios, to within a 64th of the way. Square roots are the same on every processor;
/// powers and logarithms are not.
double cooled(double first, double last, double progress) {
    double value = first;
    double ratio = first > 0 ? last / first : 1;
    for (int digit = 0; digit < 6; ++digit) {
        ratio = std::sqrt(ratio);
        progress *= 2;
        if (progress >= 1) {
            value *= ratio;
            progress -= 1;
        }
    }
    return value;
}

/// Close to an exponential distribution with mean 1, from square roots alone.
double luck(Random& random) {
    return 8 * (1 - std::sqrt(std::sqrt(std::sqrt(random.fraction()))));
}

/// What a machine usually loses between two runs of different materials.
Time usual_material_change(const MachineFacts& machine) {
    const std::vector<Time>& pairs = machine.pair_changes;
    return pairs.empty() ? machine.material_change
                         : std::accumulate(pairs.begin(), pairs.end(), Time{}) / static_cast<double>(pairs.size());
}

class Annealer {
public:
    Annealer(Bench bench, const SearchStyle& style)
        : bench_{std::move(bench)},
          table_{bench_.table},
          seeks_slack_{style.seeks_slack},
          kept_before_{bench_.store.size()} {
        add(make_relocate(), tuning.relocate_weight, false);
        add(make_swap(), tuning.swap_weight, false);
        add(make_split(), tuning.split_weight, false);
        add(make_join(), tuning.join_weight, false);
        add(make_sort(), tuning.sort_weight, false);
        add(make_gather(), tuning.gather_weight, false);
        if (style.new_patterns && has_choice_of_patterns()) {
            add(make_recut(), tuning.recut_weight, true);
            add(make_retarget(), tuning.retarget_weight, true);
        }
        for (const MachineFacts& machine : table_.instance().machines) {
            setups_.push_back(std::max(machine.changeover + usual_material_change(machine), machine.load / 10));
        }
        remember_best();
    }

    void anneal(double heat, Budget& budget) {
        heat_ = heat;
        const auto whole = static_cast<double>(budget.left());
        while (!budget.exhausted_now()) {
            steer(1 - static_cast<double>(budget.left()) / whole);
            for (int tries = 0; tries < tries_between_looks; ++tries) {
                try_by_guide();
            }
            settle(budget);
        }
        const Score& last = table_.verdict().score;
        if (!seeks_slack_ || std::tie(best_score_.faults, best_score_.cost) < std::tie(last.faults, last.cost)) {
            return_to_best();
        }
    }

    void descend(Budget& budget) {
        constexpr std::size_t failures_for_a_run = 300;
        std::size_t failures = 0;
        steer(1);
        while (failures < failures_for_a_run * table_.run_count() && !budget.exhausted_now()) {
            for (int tries = 0; tries < tries_between_looks; ++tries) {
                const Choice& choice = choose();
                const bool better = propose(choice, bench_.any_run(), 0) && table_.keep_draft_if_better();
                failures = better ? 0 : failures + 1;
                conclude(better);
            }
            settle(budget);
        }
    }

private:
    struct Choice {
        std::unique_ptr<Move> move;
        /// Its own and those before it.
        double weights = 0;
        bool makes_patterns = false;
    };

    void add(std::unique_ptr<Move> move, double weight, bool makes_patterns) {
        choices_.push_back(
            {std::move(move), weight + (choices_.empty() ? 0 : choices_.back().weights), makes_patterns});
    }

    /// Not where each material is one line, of which its one stock holds one piece.
    [[nodiscard]] bool has_choice_of_patterns() const {
        const Instance& instance = table_.instance();
        return std::any_of(instance.materials.begin(), instance.materials.end(), [&](const MaterialFacts& material) {
            return material.lines.size() * material.stock.size() > 1 ||
                   (material.lines.size() * material.stock.size() == 1 &&
                    instance.items[instance.lines[material.lines[0]].item].least_length * 2 <=
                        instance.stock[material.stock[0]].length);
        });
    }

    const Choice& choose() {
        const double drawn = bench_.random.fraction() * choices_.back().weights;
        return *std::find_if(choices_.begin(), choices_.end() - 1,
                             [drawn](const Choice& each) { return drawn < each.weights; });
    }

    void steer(double progress) {
        const Instance& instance = table_.instance();
        const double changeover = cooled(tuning.first_changeover_price, tuning.last_changeover_price, progress);
        const Price most_time_price =
            instance.usual_late_price * cooled(tuning.first_most_time_price, tuning.last_most_time_price, progress);
        const Price time_price = time_price_for(instance, changeover);
        Guide guide{.time_price = instance.has_due_dates ? std::min(time_price, most_time_price) : time_price,
                    .gathering = cooled(tuning.first_gathering, tuning.last_gathering, progress),
                    .curve = {.weight = cooled(tuning.first_late_weight, tuning.last_late_weight, progress),
                              .ramp = cooled(tuning.first_ramp, tuning.last_ramp, progress),
                              .margin = cooled(tuning.first_margin, tuning.last_margin, progress),
                              .margin_slope = tuning.margin_slope}};
        if (seeks_slack_) {
            guide.curve = {tuning.first_late_weight, tuning.first_ramp, tuning.sketch_margin, tuning.sketch_slope};
        }
        if (guide != table_.guide()) {
            table_.steer(guide);
        }
        const bool presses = progress < tuning.pressing_share && !seeks_slack_;
        const Time pressed = table_.press_near_misses(presses ? tuning.pressure_growth : tuning.pressure_decay);
        focus_ = presses ? pressed : Time{};
        table_.price_time();
        stock_heat_ =
            heat_ * cooled(tuning.first_stock_heat, tuning.last_stock_heat, progress) * instance.usual_stock_price;
        order_heat_ = heat_ * cooled(tuning.first_order_heat, tuning.last_order_heat, progress);
        late_heat_ = heat_ * cooled(tuning.first_late_heat, tuning.last_late_heat, progress);
    }

    bool propose(const Choice& choice, Place seed, Price allowance) {
        bench_.work += work_for_a_try;
        return choice.move->propose(bench_, seed, allowance);
    }

    void try_by_guide() {
        const Choice& choice = choose();
        Place seed = bench_.any_run();
        for (int draws = focus_ > Time{} ? 4 : 0; draws > 0 && table_.wall_at(seed.machine, seed.index) > focus_;
             --draws) {
            seed = bench_.any_run();
        }
        const Price hourly = table_.time_price(table_.wall_at(seed.machine, seed.index));
        const Time changeover = table_.instance().machines[seed.machine].changeover;
        const Price temperature = choice.makes_patterns ? stock_heat_ + late_heat_ * hourly * (changeover / hour)
                                                        : order_heat_ * hourly * (setups_[seed.machine] / hour);
        const Price allowance = temperature * luck(bench_.random);
        bool accepted = false;
        if (propose(choice, seed, allowance)) {
            const Timetable::Verdict& now = table_.verdict();
            const Timetable::Verdict& next = table_.judge_draft();
            if (compare(next.score, best_score_) < 0) {
                accepted = true;
            } else if (next.score.faults != now.score.faults) {
                accepted = next.score.faults < now.score.faults;
            } else {
                accepted = next.guided <= now.guided + allowance;
            }
            accepted ? table_.keep_draft() : table_.drop_draft();
        }
        conclude(accepted);
        if (accepted && compare(table_.verdict().score, best_score_) < 0) {
            remember_best();
        }
    }

    void conclude(bool kept) {
        for (std::size_t index = 0; kept && index < bench_.removed.size(); ++index) {
            bench_.ledger.remove(*bench_.removed[index]);
        }
        for (std::size_t index = 0; kept && index < bench_.added.size(); ++index) {
            bench_.ledger.add(*bench_.added[index]);
        }
        bench_.removed.clear();
        bench_.added.clear();
    }

    void settle(Budget& budget) {
        budget.spend(std::exchange(bench_.work, Work{}) + table_.take_work());
        constexpr std::size_t spare_runs = 2000;
        if (bench_.store.size() > kept_before_ + 3 * table_.run_count() + spare_runs) {
            bench_.store.sweep(kept_before_, {&table_.sequences(), &best_});
        }
    }

    void remember_best() {
        best_ = table_.sequences();
        best_score_ = table_.verdict().score;
    }

    void return_to_best() {
        for (int machine = 0; machine < table_.machines(); ++machine) {
            bench_.removed.insert(bench_.removed.end(), table_.runs(machine).begin(), table_.runs(machine).end());
            bench_.added.insert(bench_.added.end(), best_[machine].begin(), best_[machine].end());
            table_.draft(machine) = best_[machine];
        }
        table_.judge_draft();
        table_.keep_draft();
        conclude(true);
    }

    Bench bench_;
    Timetable& table_;
    bool seeks_slack_;
    double heat_ = 1;
    std::size_t kept_before_;
    std::vector<Choice> choices_;
    /// For each machine.
    std::vector<Time> setups_;
    Price stock_heat_ = 0;
    double late_heat_ = 0;
    double order_heat_ = 0;
    /// Runs that start before this delay a near miss, and are tried more often.
    Time focus_{};
    Sequences best_;
    Score best_score_;
};

}  // namespace

Price time_price_for(const Instance& instance, double stock_pieces_for_a_changeover) {
    Time changeovers{};
    for (const MachineFacts& machine : instance.machines) {
        changeovers += std::max({machine.changeover, machine.load, machine.cut, Time{1}});
    }
    const Time changeover = changeovers / static_cast<double>(instance.machines.size());
    return stock_pieces_for_a_changeover * instance.usual_stock_price * (hour / changeover);
}

void anneal(Timetable& table, RunStore& store, Ledger& ledger, const SearchStyle& style, Random& random,
            Budget& budget) {
    if (table.run_count() == 0) {
        return;
    }
    Annealer annealer{{table, store, ledger, random}, style};
    {
        Budget annealing = budget.part(1 - tuning.polish_share);
        const auto runs = static_cast<double>(table.run_count());
        const double rounds = std::clamp(
            static_cast<double>(annealing.left()) / (tuning.work_for_a_round * runs * runs * runs), 1.0, most_rounds);
        for (int left = static_cast<int>(rounds), round = 0; left > 0; --left, ++round) {
            Budget part = annealing.part(1.0 / left);
            annealer.anneal(style.heat * round_heats[round % round_heats.size()], part);
        }
    }
    if (!style.seeks_slack) {
        annealer.descend(budget);
    }
}

}  // namespace cutplan::schedule

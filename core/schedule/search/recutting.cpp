// The moves that make new patterns. They differ in which runs they ruin.
#include <algorithm>

#include "core/schedule/base/tuning.hpp"
#include "core/schedule/search/refill.hpp"

namespace cutplan::schedule {
namespace {

/// The other runs of the seed's material.
void find_kin(Bench& bench, Place seed, std::vector<Place>& kin) {
    const int material = bench.run_at(seed).material;
    kin.clear();
    for (int machine = 0; machine < bench.table.machines(); ++machine) {
        const Sequence& runs = bench.table.runs(machine);
        for (std::size_t index = 0; index < runs.size(); ++index) {
            if (runs[index]->material == material && Place{machine, index} != seed) {
                kin.push_back({machine, index});
            }
        }
    }
    bench.work += Work{2} * static_cast<Count>(bench.table.run_count());
}

bool share_an_item(const Run& a, const Run& b) {
    const auto same = [](const Entry& x, const Entry& y) { return x.item == y.item; };
    return std::find_first_of(a.layout.begin(), a.layout.end(), b.layout.begin(), b.layout.end(), same) !=
           a.layout.end();
}

class Recut final : public Move {
    bool propose(Bench& bench, Place seed, Price allowance) override {
        const Timetable& table = bench.table;
        const Instance& instance = table.instance();
        find_kin(bench, seed, kin_);
        // Among many runs there is nearly always a tidy way, and a wild one is wasted.
        ruin_.wild = bench.random.chance(tuning.wild_share + 1.5 / static_cast<double>(kin_.size() + 3));
        const bool alone = ruin_.wild || instance.materials[bench.run_at(seed).material].stock.size() > 1;
        const auto size = bench.random.between<std::size_t>(
            alone ? 1 : 2, ruin_.wild ? 3 : static_cast<std::size_t>(tuning.most_ruined));
        ruin_.runs.assign(1, seed);
        while (ruin_.runs.size() < size && !kin_.empty()) {
            const std::size_t chosen = next_to_ruin(bench);
            ruin_.runs.push_back(kin_[chosen]);
            kin_[chosen] = kin_.back();
            kin_.pop_back();
        }
        const Time start = table.wall_at(seed.machine, seed.index);
        ruin_.gap.reset();
        if (bench.random.chance(ruin_.wild ? 0.6 : tuning.gap_share)) {
            ruin_.gap = bench.between_materials(bench.gap_near(bench.random.below(table.machines()), start));
        }
        // New patterns can also bring an order forward, which their own price does not show.
        const Price late = table.late_price();
        const bool hopeful = late > 0 && bench.random.chance(tuning.hopeful_share);
        const Price hope = ruin_.wild ? late * 100 : hopeful ? instance.usual_late_price * bench.random.fraction() : 0;
        return refill_.draft(bench, ruin_, allowance + hope);
    }

    /// One that shares a length with a ruined run; or of a few drawn, the nearest, loosest or shortest.
    std::size_t next_to_ruin(Bench& bench) {
        const Timetable& table = bench.table;
        const Place anchor = ruin_.runs[bench.random.below(ruin_.runs.size())];
        const int kind = bench.random.below(8);
        if (kind < 3) {
            const std::size_t offset = bench.random.below(kin_.size());
            bench.work += Work{5} * std::ssize(kin_);
            for (std::size_t step = 0; step < kin_.size(); ++step) {
                const std::size_t candidate = offset + step - (offset + step < kin_.size() ? 0 : kin_.size());
                if (share_an_item(bench.run_at(anchor), bench.run_at(kin_[candidate]))) {
                    return candidate;
                }
            }
        }
        const auto distance = [&](Place place) {
            const Run& run = bench.run_at(place);
            if (kind < 5) {
                return std::abs(
                    (table.clock_at(place.machine, place.index) - table.clock_at(anchor.machine, anchor.index))
                        .count());
            }
            return static_cast<double>(kind < 7 ? (run.total - table.instance().stock[run.stock].length).nm()
                                                : run.repeat);
        };
        std::size_t best = bench.random.below(kin_.size());
        for (int draws = bench.random.below(static_cast<int>(2 * tuning.ruin_draws)); draws > 0; --draws) {
            const std::size_t other = bench.random.below(kin_.size());
            best = distance(kin_[other]) < distance(kin_[best]) ? other : best;
        }
        return best;
    }

    std::vector<Place> kin_;
    Ruin ruin_;
    Refill refill_;
};

class Retarget final : public Move {
    bool propose(Bench& bench, Place seed, Price allowance) override {
        const Timetable& table = bench.table;
        const Run& run = bench.run_at(seed);
        const Price late = table.late_price();
        if (late == 0) {
            return false;
        }
        ruin_.order = run.finishes[bench.random.below(run.finishes.size())].order;
        find_kin(bench, seed, kin_);
        const int machine = bench.random.below(table.machines());
        Place gap = bench.between_materials(bench.gap_near(machine, table.wall_at(seed.machine, seed.index)));
        if (!kin_.empty() && bench.random.chance(0.6)) {
            gap = kin_[bench.random.below(kin_.size())];
        }
        ruin_.gap = gap;
        ruin_.runs.assign(1, seed);
        constexpr std::size_t most_runs = 24;
        for (const Place place : kin_) {
            const std::vector<Finish>& finishes = bench.run_at(place).finishes;
            const auto serves = [&](const Finish& finish) { return finish.order == ruin_.order; };
            if (ruin_.runs.size() < most_runs && std::any_of(finishes.begin(), finishes.end(), serves)) {
                ruin_.runs.push_back(place);
            }
        }
        return refill_.draft(bench, ruin_, allowance + late);
    }

    std::vector<Place> kin_;
    Ruin ruin_;
    Refill refill_;
};

}  // namespace

std::unique_ptr<Move> make_recut() {
    return std::make_unique<Recut>();
}

std::unique_ptr<Move> make_retarget() {
    return std::make_unique<Retarget>();
}

}  // namespace cutplan::schedule

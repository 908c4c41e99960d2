#include "core/schedule/waiting.hpp"

#include <algorithm>
#include <numeric>

#include "core/schedule/base/cutter.hpp"
#include "core/schedule/search/move.hpp"

namespace cutplan::schedule {
namespace {

/// Of the runs that could feed a machine, the best of this many is taken.
constexpr int most_tries = 24;

bool starts_at_once(const MachineFacts& machine, const Sequence& runs) {
    return !runs.empty() && runs.front()->not_before <= machine.free_in;
}

class Feeder {
public:
    Feeder(Timetable& table, RunStore& store, Random& random, int machine)
        : table_{table}, instance_{table.instance()}, store_{store}, random_{random}, machine_{machine} {}

    void feed() {
        for_each_startable([this](Place place) { try_moving(place); });
        if (!best_) {
            for_each_startable([this](Place place) { try_cutting_anew(place); });
        }
        if (best_) {
            draft(*best_);
            table_.judge_draft();
            table_.keep_draft();
        }
    }

private:
    /// A run gives way to `stays`, and the waiting machine begins with `comes`.
    struct Handover {
        Place place{};
        Sequence stays{};
        Sequence comes{};
        Score score{};
    };

    template <typename Visit>
    void for_each_startable(const Visit& visit) {
        for (int machine = 0; machine < table_.machines(); ++machine) {
            tries_ = 0;
            for (std::size_t index = 0; index < table_.runs(machine).size() && tries_ < most_tries; ++index) {
                if (table_.runs(machine)[index]->not_before <= instance_.machines[machine_].free_in) {
                    visit(Place{machine, index});
                }
            }
        }
    }

    void try_moving(Place place) {
        const Run* run = table_.runs(place.machine)[place.index];
        if (!may_cut(instance_, machine_, *run)) {
            return;
        }
        consider({place, {}, {run}});
        if (const Count least = instance_.machines[machine_].limits.min_repeat; run->repeat > least) {
            auto [first, second] = split_run(instance_, *run, least);
            consider({place, {store_.keep(std::move(second))}, {store_.keep(std::move(first))}});
        }
    }

    /// For a machine whose kerf or limits no pattern suits: the pieces of one stock piece are cut anew, there if they
    /// can be. It may cost a stock piece, which a machine that stands idle is worth.
    void try_cutting_anew(Place place) {
        const Run* run = table_.runs(place.machine)[place.index];
        Handover handover{place};
        if (const Count least = instance_.machines[machine_].limits.min_repeat; run->repeat > least) {
            auto [first, second] = split_run(instance_, *run, least);
            handover.stays.push_back(store_.keep(std::move(second)));
            run = store_.keep(std::move(first));
        }
        std::vector<Want> wants;
        for (const Portion& portion : run->portions) {
            wants.push_back({portion.line, portion.quantity});
        }
        Pool pool;
        pool.reset(instance_, wants);
        const auto reaches = [this](const Pool::Lot& lot) { return instance_.reaches[lot.reach][machine_] != 0; };
        if (std::none_of(pool.lots().begin(), pool.lots().end(), reaches)) {
            return;
        }
        ++tries_;
        Ledger ledger{instance_, table_.sequences()};
        ledger.remove(*run);
        cut_pool(pool, run->material, machine_, ledger, handover.comes);
        cut_pool(pool, run->material, place.machine, ledger, handover.stays);
        const auto is_used_up = [](const Pool::Lot& lot) { return lot.quantity == 0; };
        if (!handover.comes.empty() && std::all_of(pool.lots().begin(), pool.lots().end(), is_used_up)) {
            consider(std::move(handover));
        }
    }

    void cut_pool(Pool& pool, int material, int machine, Ledger& ledger, Sequence& runs) {
        std::vector<int> lots(pool.lots().size());
        std::iota(lots.begin(), lots.end(), 0);
        Cutter cutter{instance_};
        for (const int seed : lots) {
            while (pool.lots()[seed].quantity > 0 && instance_.reaches[pool.lots()[seed].reach][machine] != 0) {
                const Brief brief{machine, material, seed, pool.lots()[seed].quantity, never};
                std::optional<Run> run = cutter.cut(pool, lots, brief, ledger.left, random_);
                if (!run) {
                    break;
                }
                ledger.add(*run);
                runs.push_back(store_.keep(std::move(*run)));
            }
        }
    }

    void draft(const Handover& handover) {
        Sequence& from = table_.draft(handover.place.machine);
        const auto gap = from.erase(from.begin() + static_cast<std::ptrdiff_t>(handover.place.index));
        from.insert(gap, handover.stays.begin(), handover.stays.end());
        Sequence& to = table_.draft(machine_);
        to.insert(to.begin(), handover.comes.begin(), handover.comes.end());
    }

    void consider(Handover handover) {
        ++tries_;
        draft(handover);
        const int from = handover.place.machine;
        const bool starves_another = instance_.book.machines[from].waiting && handover.place.index == 0 &&
                                     !starts_at_once(instance_.machines[from], table_.draft(from));
        handover.score = table_.judge_draft().score;
        table_.drop_draft();
        if (!starves_another && handover.score.faults.breaches == 0 &&
            (!best_ || compare(handover.score, best_->score) < 0)) {
            best_ = std::move(handover);
        }
    }

    Timetable& table_;
    const Instance& instance_;
    RunStore& store_;
    Random& random_;
    int machine_;
    int tries_ = 0;
    std::optional<Handover> best_;
};

}  // namespace

void feed_waiting_machines(Timetable& table, RunStore& store, Random& random) {
    for (int machine = 0; machine < table.machines(); ++machine) {
        const MachineFacts& facts = table.instance().machines[machine];
        if (facts.source->waiting && !facts.source->held && !starts_at_once(facts, table.runs(machine))) {
            Feeder{table, store, random, machine}.feed();
        }
    }
}

}  // namespace cutplan::schedule

// The moves that keep every pattern, and change only where and when it runs.
#include <algorithm>
#include <cmath>

#include "core/schedule/base/tuning.hpp"
#include "core/schedule/search/move.hpp"

namespace cutplan::schedule {
namespace {

Sequence::iterator at(Sequence& runs, std::size_t index) {
    return runs.begin() + static_cast<std::ptrdiff_t>(index);
}

/// Neighbouring runs of one machine.
struct Stretch {
    int machine = 0;
    std::size_t first = 0;
    std::size_t end = 0;
};

/// The seed alone, a few runs from it on, or its material's runs up to or on both sides of it.
Stretch stretch_around(Bench& bench, Place seed) {
    const Sequence& runs = bench.table.runs(seed.machine);
    Stretch stretch{seed.machine, seed.index, seed.index + 1};
    const int kind = bench.random.below(8);
    const auto same_material = [&](std::size_t index) { return runs[index]->material == runs[seed.index]->material; };
    if (kind >= 3 && kind < 5) {
        constexpr std::size_t longest = 14;
        stretch.end = std::min(runs.size(), stretch.end + 1 + bench.random.below(1 + bench.random.below(longest)));
    }
    while ((kind == 5 || kind == 7) && stretch.first > 0 && same_material(stretch.first - 1)) {
        --stretch.first;
    }
    while (kind >= 6 && stretch.end < runs.size() && same_material(stretch.end)) {
        ++stretch.end;
    }
    return stretch;
}

bool may_go_to(const Bench& bench, const Stretch& stretch, int machine) {
    const Sequence& runs = bench.table.runs(stretch.machine);
    for (std::size_t index = stretch.first; index < stretch.end && machine != stretch.machine; ++index) {
        if (!may_cut(bench.table.instance(), machine, *runs[index])) {
            return false;
        }
    }
    return true;
}

int same_or_other_machine(Bench& bench, int machine) {
    return bench.random.chance(0.4) ? machine : bench.random.below(bench.table.machines());
}

/// A gap on `machine` for the run at `seed`: mostly one that takes no further change of material.
Place gap_for(Bench& bench, Place seed, int machine) {
    const Place gap = bench.gap_near(machine, bench.table.wall_at(seed.machine, seed.index));
    const Sequence& runs = bench.table.runs(machine);
    const bool among_its_own = gap.index < runs.size() && runs[gap.index]->material == bench.run_at(seed).material;
    return among_its_own || bench.random.chance(0.1) ? gap : bench.between_materials(gap);
}

/// The material changes at both ends of `stretch`, if it stood in the place of `old`. Either may be empty.
Time changes_around(const Bench& bench, const Stretch& stretch, const Stretch& old) {
    const Timetable& table = bench.table;
    const Sequence& runs = table.runs(old.machine);
    const auto change = [&](int from, int to) {
        return to == none ? Time{} : table.instance().material_change(table.instance().machines[old.machine], from, to);
    };
    const int before = old.first > 0 ? runs[old.first - 1]->material : table.frame().edges[old.machine].material;
    const int after = old.end < runs.size() ? runs[old.end]->material : none;
    if (stretch.first == stretch.end) {
        return change(before, after);
    }
    const Sequence& own = table.runs(stretch.machine);
    return change(before, own[stretch.first]->material) + change(own[stretch.end - 1]->material, after);
}

/// What it adds to the material changes to put `stretch` in the place of `old`.
Time added_changes(const Bench& bench, const Stretch& stretch, const Stretch& old) {
    return changes_around(bench, stretch, old) - changes_around(bench, old, old);
}

using Exchange = std::pair<Stretch, Stretch>;

/// Of a few exchanges drawn, the one that adds the least to the material changes: far cheaper than judging them all.
/// With `copies`, the first stretch also stays where it is.
std::optional<Exchange> best_drawn(Bench& bench, bool copies, const auto& draw) {
    constexpr Work work_for_a_draw{60};
    const int draws = 1 + bench.random.below(static_cast<int>(tuning.place_draws));
    std::optional<Exchange> best;
    Time least = never;
    for (int left = bench.table.instance().materials.size() > 1 ? draws : 1; left > 0; --left) {
        bench.work += work_for_a_draw;
        const auto [a, b] = draw();
        if (a.machine != b.machine || a.end < b.first || b.end < a.first ||
            (a.first != a.end && b.first != b.end && (a.end == b.first || b.end == a.first))) {
            const Time added = added_changes(bench, a, b) + (copies ? Time{} : added_changes(bench, b, a));
            best = added < least ? Exchange{a, b} : best;
            least = std::min(least, added);
        }
    }
    return best;
}

Stretch nothing_at(Place gap) {
    return {gap.machine, gap.index, gap.index};
}

class Relocate final : public Move {
    bool propose(Bench& bench, Place seed, Price /*allowance*/) override {
        const int machine = same_or_other_machine(bench, seed.machine);
        const std::optional<Exchange> drawn = best_drawn(bench, false, [&] {
            return Exchange{stretch_around(bench, seed), nothing_at(gap_for(bench, seed, machine))};
        });
        if (!drawn || !may_go_to(bench, drawn->first, machine)) {
            return false;
        }
        const Stretch& stretch = drawn->first;
        const Place gap{machine, drawn->second.first};
        Sequence& from = bench.table.draft(seed.machine);
        if (gap.machine != seed.machine) {
            Sequence& to = bench.table.draft(gap.machine);
            to.insert(at(to, gap.index), at(from, stretch.first), at(from, stretch.end));
            from.erase(at(from, stretch.first), at(from, stretch.end));
        } else if (gap.index < stretch.first) {
            std::rotate(at(from, gap.index), at(from, stretch.first), at(from, stretch.end));
        } else {
            std::rotate(at(from, stretch.first), at(from, stretch.end), at(from, gap.index));
        }
        return true;
    }
};

class Swap final : public Move {
    bool propose(Bench& bench, Place seed, Price /*allowance*/) override {
        const int machine = same_or_other_machine(bench, seed.machine);
        if (bench.table.runs(machine).empty()) {
            return false;
        }
        const std::optional<Exchange> drawn = best_drawn(bench, false, [&] {
            Place partner = bench.gap_near(machine, bench.table.wall_at(seed.machine, seed.index));
            partner.index = std::min(partner.index, bench.table.runs(machine).size() - 1);
            return Exchange{stretch_around(bench, std::min(seed, partner)),
                            stretch_around(bench, std::max(seed, partner))};
        });
        if (!drawn) {
            return false;
        }
        auto [a, b] = *drawn;
        if (a.machine != b.machine && bench.random.chance(0.1)) {
            a.end = bench.table.runs(a.machine).size();
            b.end = bench.table.runs(b.machine).size();
        }
        if ((a.machine == b.machine && a.end > b.first) || !may_go_to(bench, a, b.machine) ||
            !may_go_to(bench, b, a.machine)) {
            return false;
        }
        // The later one first, so that the earlier one's place still holds.
        replace(bench.table, b, a);
        replace(bench.table, a, b);
        return true;
    }

    static void replace(Timetable& table, const Stretch& old, const Stretch& by) {
        Sequence& runs = table.draft(old.machine);
        const Run* const* source = table.runs(by.machine).data();
        runs.insert(runs.erase(at(runs, old.first), at(runs, old.end)), source + by.first, source + by.end);
    }
};

class Split final : public Move {
    bool propose(Bench& bench, Place seed, Price /*allowance*/) override {
        const Run& run = bench.run_at(seed);
        const Stretch whole{seed.machine, seed.index, seed.index + 1};
        const int machine = same_or_other_machine(bench, seed.machine);
        if (run.repeat < 2 || !may_go_to(bench, whole, machine)) {
            return false;
        }
        const std::optional<Exchange> drawn = best_drawn(bench, true, [&] {
            return Exchange{whole, nothing_at(gap_for(bench, seed, machine))};
        });
        if (!drawn) {
            return false;
        }
        const Place gap{machine, drawn->second.first};
        // The first stock pieces hold the most urgent pieces, so they take the earlier place.
        const bool forward =
            bench.table.wall_at(gap.machine, gap.index) < bench.table.wall_at(seed.machine, seed.index);
        const Count moved = std::clamp<Count>(how_many(bench, seed, gap, forward), 1, run.repeat - 1);
        auto [first, second] = split_run(bench.table.instance(), run, forward ? moved : run.repeat - moved);
        bench.work += work_for_a_split;
        if (first.repeat == 0) {
            return false;
        }
        bench.table.draft(seed.machine)[seed.index] = bench.store.keep(std::move(forward ? second : first));
        Sequence& to = bench.table.draft(gap.machine);
        to.insert(at(to, gap.index), bench.store.keep(std::move(forward ? first : second)));
        return true;
    }

    /// The fewest, any number, what an order needs, or what would let both machines end together.
    static Count how_many(Bench& bench, Place seed, Place gap, bool forward) {
        const Timetable& table = bench.table;
        const Run& run = bench.run_at(seed);
        const MachineFacts& from = table.instance().machines[seed.machine];
        const MachineFacts& to = table.instance().machines[gap.machine];
        const int kind = bench.random.below(4);
        const auto needed = static_cast<Count>(run.finishes[bench.random.below(run.finishes.size())].stock_pieces);
        const Time both = run.time_for_each(from) + run.time_for_each(to);
        if (kind == 0 && needed < run.repeat) {
            return forward ? needed : run.repeat - needed;
        }
        if (kind <= 1 && gap.machine != seed.machine && both > Time{}) {
            const auto end_of = [&](int machine) { return table.wall_at(machine, table.runs(machine).size()); };
            const Time lead = end_of(seed.machine) - end_of(gap.machine) - to.changeover * bench.random.fraction();
            return std::llround(std::clamp(lead / both, 0.0, static_cast<double>(run.repeat)));
        }
        return kind == 2 ? bench.random.between<Count>(1, run.repeat - 1) : to.limits.min_repeat;
    }

    static constexpr Work work_for_a_split{500};
};

class Join final : public Move {
    bool propose(Bench& bench, Place seed, Price /*allowance*/) override {
        const Run& run = bench.run_at(seed);
        std::optional<Place> twin;
        int twins = 0;
        for (int machine = 0; machine < bench.table.machines(); ++machine) {
            for (Place place{machine, 0}; place.index < bench.table.runs(machine).size(); ++place.index) {
                if (bench.run_at(place).pattern == run.pattern && place != seed && bench.random.below(++twins) == 0) {
                    twin = place;
                }
            }
        }
        bench.work += Work{2} * static_cast<Count>(bench.table.run_count());
        if (!twin || bench.run_at(*twin).level != run.level ||
            !may_go_to(bench, {seed.machine, seed.index, seed.index + 1}, twin->machine)) {
            return false;
        }
        bench.work += work_for_a_join;
        bench.table.draft(twin->machine)[twin->index] =
            bench.store.keep(join_runs(bench.table.instance(), run, bench.run_at(*twin)));
        Sequence& from = bench.table.draft(seed.machine);
        from.erase(at(from, seed.index));
        return true;
    }

    static constexpr Work work_for_a_join{300};
};

class Sort final : public Move {
    bool propose(Bench& bench, Place seed, Price /*allowance*/) override {
        const Stretch stretch = stretch_around(bench, seed);
        const auto order = [](const Run* a, const Run* b) { return more_urgent(*a, *b); };
        const Run* const* runs = bench.table.runs(seed.machine).data();
        if (std::is_sorted(runs + stretch.first, runs + stretch.end, order)) {
            return false;
        }
        Sequence& draft = bench.table.draft(seed.machine);
        std::stable_sort(at(draft, stretch.first), at(draft, stretch.end), order);
        return true;
    }
};

class Gather final : public Move {
    bool propose(Bench& bench, Place seed, Price /*allowance*/) override {
        const Run& run = bench.run_at(seed);
        const int order = run.finishes[bench.random.below(run.finishes.size())].order;
        const Time from = bench.table.wall_at(seed.machine, gap_for(bench, seed, seed.machine).index);
        const auto serves = [order](const Run* each) {
            return std::any_of(each->finishes.begin(), each->finishes.end(),
                               [order](const Finish& finish) { return finish.order == order; });
        };
        bool changed = false;
        for (int machine = 0; machine < bench.table.machines(); ++machine) {
            const Sequence& runs = bench.table.runs(machine);
            std::size_t first = 0;
            while (first < runs.size() && bench.table.wall_at(machine, first) < from) {
                ++first;
            }
            if (!std::is_partitioned(runs.data() + first, runs.data() + runs.size(), serves)) {
                Sequence& draft = bench.table.draft(machine);
                std::stable_partition(at(draft, first), draft.end(), serves);
                changed = true;
            }
        }
        bench.work += Work{10} * static_cast<Count>(bench.table.run_count());
        return changed;
    }
};

}  // namespace

std::unique_ptr<Move> make_relocate() {
    return std::make_unique<Relocate>();
}

std::unique_ptr<Move> make_swap() {
    return std::make_unique<Swap>();
}

std::unique_ptr<Move> make_split() {
    return std::make_unique<Split>();
}

std::unique_ptr<Move> make_join() {
    return std::make_unique<Join>();
}

std::unique_ptr<Move> make_sort() {
    return std::make_unique<Sort>();
}

std::unique_ptr<Move> make_gather() {
    return std::make_unique<Gather>();
}

}  // namespace cutplan::schedule

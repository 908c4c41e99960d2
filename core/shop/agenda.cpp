#include "core/shop/agenda.hpp"

#include <algorithm>
#include <tuple>

namespace cutplan {
namespace {

Count shared_pieces(const Cut& cut) {
    Count pieces = 0;
    for (const Share& share : cut.lines) {
        pieces += share.quantity;
    }
    return pieces;
}

/// The pieces of one released pattern that are still to be found in the runs.
class Debt {
public:
    explicit Debt(const Pattern& released) : slanted_{is_slanted(released)} {
        for (std::size_t position = 0; position < released.cuts.size(); ++position) {
            for (const Share& share : released.cuts[position].lines) {
                owed_[key_for(position, share)] += share.quantity;
            }
        }
    }

    [[nodiscard]] bool is_paid() const { return owed_.empty(); }
    [[nodiscard]] bool is_exact() const { return is_paid() && !took_others_; }

    /// The run without those pieces; null if nothing is left of it.
    RunPtr take_from(const RunPtr& run) {
        auto rest = std::make_shared<ScheduledRun>(*run);
        bool touched = false;
        for (std::size_t position = 0; position < rest->pattern.cuts.size(); ++position) {
            for (Share& share : rest->pattern.cuts[position].lines) {
                touched = take_from(position, share) || touched;
            }
        }
        if (!touched) {
            return run;
        }
        const Count repeat = full_repeats(rest->pattern);
        for (const Cut& cut : rest->pattern.cuts) {
            took_others_ = took_others_ || shared_pieces(cut) != cut.count * repeat;
        }
        shorten(rest->pattern, repeat);
        return repeat > 0 ? rest : nullptr;
    }

private:
    using Key = std::tuple<std::size_t, std::string_view, std::string_view>;

    /// A line may stand in several cuts of a slanted pattern. Square cuts may stand in any order.
    [[nodiscard]] Key key_for(std::size_t position, const Share& share) const {
        return {slanted_ ? position : 0, share.order, share.line};
    }

    bool take_from(std::size_t position, Share& share) {
        const auto owed = owed_.find(key_for(position, share));
        if (owed == owed_.end()) {
            return false;
        }
        const Count taken = std::min(owed->second, share.quantity);
        share.quantity -= taken;
        share.surplus = std::min(share.surplus, share.quantity);
        owed->second -= taken;
        if (owed->second == 0) {
            owed_.erase(owed);
        }
        return true;
    }

    bool slanted_;
    std::map<Key, Count> owed_;
    bool took_others_ = false;
};

}  // namespace

Agenda::Agenda(const std::shared_ptr<const Schedule>& schedule, std::span<const std::size_t> released,
               AgendaNotes notes)
    : notes_{std::make_shared<const AgendaNotes>(std::move(notes))} {
    for (std::size_t place = 0; place < released.size(); ++place) {
        const MachineSchedule& machine = schedule->machines[place];
        std::vector<RunPtr> runs;
        runs.reserve(machine.runs.size());
        for (const ScheduledRun& run : std::span{machine.runs}.subspan(released[place])) {
            runs.emplace_back(schedule, &run);
        }
        lanes_[machine.id] = std::make_shared<const std::vector<RunPtr>>(std::move(runs));
    }
}

std::span<const RunPtr> Agenda::lane(const std::string& machine) const {
    const auto found = lanes_.find(machine);
    return found == lanes_.end() ? std::span<const RunPtr>{} : *found->second;
}

bool Agenda::empty() const {
    return std::all_of(lanes_.begin(), lanes_.end(), [](const auto& lane) { return lane.second->empty(); });
}

Schedule Agenda::runs_left() const {
    Schedule left;
    for (const auto& [id, runs] : lanes_) {
        MachineSchedule& machine = left.machines.emplace_back(MachineSchedule{id});
        machine.runs.reserve(runs->size());
        for (const RunPtr& run : *runs) {
            machine.runs.push_back(*run);
        }
    }
    return left;
}

bool Agenda::subtract(const ReleasedPlan& released) {
    const std::vector<Pattern>& patterns = released.plan->patterns;
    std::vector<Debt> debts{patterns.begin(), patterns.end()};
    const auto pay_from = [&](std::shared_ptr<const std::vector<RunPtr>>& lane) {
        if (std::all_of(debts.begin(), debts.end(), std::mem_fn(&Debt::is_paid))) {
            return;
        }
        std::vector<RunPtr> runs = *lane;
        for (std::size_t place = 0; place < debts.size(); ++place) {
            for (auto run = runs.begin(); run != runs.end() && !debts[place].is_paid(); ++run) {
                if (*run && (*run)->material == released.material && same_cuts((*run)->pattern, patterns[place])) {
                    *run = debts[place].take_from(*run);
                }
            }
        }
        if (runs != *lane) {
            std::erase(runs, nullptr);
            lane = std::make_shared<const std::vector<RunPtr>>(std::move(runs));
        }
    };
    if (const auto own = lanes_.find(released.machine); own != lanes_.end()) {
        pay_from(own->second);
    }
    for (auto& [id, lane] : lanes_) {
        if (id != released.machine) {
            pay_from(lane);
        }
    }
    return std::all_of(debts.begin(), debts.end(), std::mem_fn(&Debt::is_exact));
}

bool same_cuts(const Pattern& a, const Pattern& b) {
    const auto alike = [](const Cut& x, const Cut& y) {
        return x.length == y.length && x.count == y.count && x.ends == y.ends && x.depth == y.depth;
    };
    return a.rest == b.rest && a.stock == b.stock &&
           (is_slanted(a) ? std::ranges::equal(a.cuts, b.cuts, alike)
                          : std::ranges::is_permutation(a.cuts, b.cuts, alike));
}

Count full_repeats(const Pattern& pattern) {
    Count repeats = pattern.repeat;
    for (const Cut& cut : pattern.cuts) {
        repeats = std::min(repeats, shared_pieces(cut) / cut.count);
    }
    return repeats;
}

void shorten(Pattern& pattern, Count repeat) {
    pattern.repeat = repeat;
    for (Cut& cut : pattern.cuts) {
        Count room = cut.count * repeat;
        for (Share& share : cut.lines) {
            const Count kept = std::min(share.quantity, room);
            share.surplus = std::max<Count>(0, share.surplus - (share.quantity - kept));
            share.quantity = kept;
            room -= kept;
        }
        std::erase_if(cut.lines, [](const Share& share) { return share.quantity == 0; });
    }
}

void drop_first(Pattern& pattern, Count count) {
    for (Cut& cut : pattern.cuts) {
        Count pieces = cut.count * count;
        for (Share& share : cut.lines) {
            const Count dropped = std::min(pieces, share.quantity);
            pieces -= dropped;
            share.quantity -= dropped;
            share.surplus = std::min(share.surplus, share.quantity);
        }
    }
    shorten(pattern, pattern.repeat - count);
}

}  // namespace cutplan

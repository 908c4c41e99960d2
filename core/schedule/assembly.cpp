#include "core/schedule/assembly.hpp"

#include <algorithm>
#include <map>

#include "core/model/ends_text.hpp"
#include "core/model/text.hpp"
#include "core/solver/shortfall.hpp"

namespace cutplan::schedule {
namespace {

/// The pieces of an item that one of its cuts makes: on each stock piece, `count` of them after the `first`.
struct Places {
    Count on_a_stock_piece = 0;
    Count first = 0;
    Count count = 0;

    [[nodiscard]] Count among_the_first(Count pieces) const {
        return pieces / on_a_stock_piece * count + std::clamp<Count>(pieces % on_a_stock_piece - first, 0, count);
    }
};

void add_share(const Instance& instance, int number, Count quantity, std::vector<Count>& given, Cut& cut) {
    const LineFacts& line = instance.lines[number];
    const std::string& order = instance.source_order(number).id;
    if (cut.lines.empty() || cut.lines.back().line != line.source->id || cut.lines.back().order != order) {
        cut.lines.push_back({line.source->id, order, line.source->label});
        cut.lines.back().turned = turn_to_lie(line.shape, cut.ends).value_or(Turn::none);
    }
    given[number] += quantity;
    cut.lines.back().quantity += quantity;
    cut.lines.back().surplus += std::clamp<Count>(given[number] - line.open.quantity, 0, quantity);
}

void add_pieces(const Instance& instance, const Run& run, std::vector<Count>& given, Pattern& pattern) {
    pattern.repeat += run.repeat;
    auto first = run.portions.begin();
    for (std::size_t place = 0; place < run.layout.size(); ++place) {
        const Entry& entry = run.layout[place];
        const auto end = std::find_if(first, run.portions.end(), [&](const Portion& portion) {
            return instance.lines[portion.line].item != entry.item;
        });
        Places places{entry.count};
        for (std::size_t cut = 0; cut < pattern.cuts.size(); ++cut) {
            if (run.row.empty() ? cut != place : run.row[cut].item != entry.item) {
                continue;
            }
            places = {entry.count, places.first + places.count, pattern.cuts[cut].count};
            Count before = 0;
            for (auto portion = first; portion != end; before += portion++->quantity) {
                const Count quantity =
                    places.among_the_first(before + portion->quantity) - places.among_the_first(before);
                if (quantity > 0) {
                    add_share(instance, portion->line, quantity, given, pattern.cuts[cut]);
                }
            }
        }
        first = end;
    }
}

/// Neighbours of one pattern become one run, unless the later one would hold the earlier one back.
MachineSchedule machine_schedule(const Instance& instance, int machine, const Sequence& runs,
                                 std::vector<Count>& given) {
    MachineSchedule work{.id = instance.book.machines[machine].id};
    const Run* first = nullptr;
    for (const Run* run : runs) {
        if (first == nullptr || first->pattern != run->pattern ||
            run->not_before > std::max(first->not_before, instance.machines[machine].free_in)) {
            first = run;
            const Stock& stock = *instance.stock[run->stock].source;
            Pattern pattern{stock.id, stock.length, 0, run->rest_on(instance, instance.machines[machine]),
                            cuts_of(instance, *run)};
            work.runs.push_back({std::string{instance.materials[run->material].name}, std::move(pattern)});
        }
        add_pieces(instance, *run, given, work.runs.back().pattern);
    }
    return work;
}

/// The machine to explain a line's lack by: one that it reaches, or one that can slant it, or the one with the least
/// trim.
int machine_to_blame(const Instance& instance, int line) {
    const auto merits = [&](int machine) {
        const Machine& limits = instance.machines[machine].limits;
        return std::tuple{instance.reaches[instance.lines[line].reach][machine],
                          limits.can_cut(instance.lines[line].shape.ends), limits.usable({})};
    };
    int best = none;
    for (int machine = 0; machine < std::ssize(instance.machines); ++machine) {
        if (instance.suits(line, machine) && (best == none || merits(machine) > merits(best))) {
            best = machine;
        }
    }
    return best;
}

Unplanned without_machine(const Instance& instance, int line, Count missing) {
    const Order& order = instance.source_order(line);
    const OrderLine& source = *instance.lines[line].source;
    const std::vector<BookMachine>& machines = instance.book.machines;
    const bool exists = std::any_of(machines.begin(), machines.end(),
                                    [&](const BookMachine& each) { return each.id == order.machine; });
    std::string message = "no machine cuts " + in_quotes(source.material);
    if (!order.machine.empty()) {
        message = "the order names the machine " + in_quotes(order.machine) +
                  (exists ? ", which does not cut " + in_quotes(source.material) : ", and there is no such machine");
    }
    return {source.id, order.id, missing, Reason::no_machine, std::move(message)};
}

Unplanned too_steep(const Instance& instance, int line, Count missing) {
    const OrderLine& source = *instance.lines[line].source;
    return {source.id, instance.source_order(line).id, missing, Reason::machine_limits,
            "no machine for " + in_quotes(source.material) + " cuts its ends of " + ends_text(source.ends) +
                "; one needs a max_angle of " + decimal_text(source.ends.steepest())};
}

std::vector<Unplanned> lines_left_short(const Instance& instance, const Ledger& ledger, const PlannerDesk& desk) {
    std::vector<Unplanned> unplanned;
    std::map<std::pair<int, int>, std::vector<Demand>> by_material_and_machine;
    for (int line = 0; line < std::ssize(instance.lines); ++line) {
        const OpenPieces& open = instance.lines[line].open;
        const Count made = ledger.made[line];
        if (made >= open.least) {
            continue;
        }
        if (const int machine = machine_to_blame(instance, line); machine == none) {
            unplanned.push_back(without_machine(instance, line, open.quantity - made));
        } else if (!instance.machines[machine].limits.can_cut(instance.lines[line].shape.ends)) {
            unplanned.push_back(too_steep(instance, line, open.quantity - made));
        } else {
            by_material_and_machine[{instance.lines[line].material, machine}].push_back(
                {line, {open.quantity - made, open.least - made, open.most - made}});
        }
    }
    for (const auto& [key, demand] : by_material_and_machine) {
        std::vector<Count> missing;
        for (const Demand& each : demand) {
            missing.push_back(each.pieces.quantity);
        }
        const Problem problem = desk.problem(instance.machines[key.second].limits, demand, ledger.left);
        const std::vector<Unplanned> explained = solver::explain_shortfall(problem, {}, missing);
        unplanned.insert(unplanned.end(), explained.begin(), explained.end());
    }
    return unplanned;
}

}  // namespace

Schedule assemble(const Instance& instance, const Sequences& sequences, const PlannerDesk& desk) {
    Schedule schedule;
    std::vector<Count> given(instance.lines.size());
    for (int machine = 0; machine < std::ssize(sequences); ++machine) {
        schedule.machines.push_back(machine_schedule(instance, machine, sequences[machine], given));
    }
    schedule.unplanned = lines_left_short(instance, {instance, sequences}, desk);
    return schedule;
}

}  // namespace cutplan::schedule

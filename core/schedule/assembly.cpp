#include "core/schedule/assembly.hpp"

#include <algorithm>
#include <map>

#include "core/model/text.hpp"
#include "core/solver/shortfall.hpp"

namespace cutplan::schedule {
namespace {

void add_pieces(const Instance& instance, const Run& run, std::vector<Count>& given, Pattern& pattern) {
    pattern.repeat += run.repeat;
    auto portion = run.portions.begin();
    for (std::size_t place = 0; place < run.layout.size(); ++place) {
        std::vector<Share>& shares = pattern.cuts[place].lines;
        for (; portion != run.portions.end() && instance.lines[portion->line].item == run.layout[place].item;
             ++portion) {
            const LineFacts& line = instance.lines[portion->line];
            const std::string& order = instance.source_order(portion->line).id;
            if (shares.empty() || shares.back().line != line.source->id || shares.back().order != order) {
                shares.push_back({line.source->id, order, line.source->label});
            }
            given[portion->line] += portion->quantity;
            shares.back().quantity += portion->quantity;
            shares.back().surplus += std::clamp<Count>(given[portion->line] - line.open.quantity, 0, portion->quantity);
        }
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
            Pattern pattern{stock.id, stock.length, 0, run->rest_on(instance, instance.machines[machine].limits)};
            for (const Entry& entry : run->layout) {
                pattern.cuts.push_back({instance.items[entry.item].length, entry.count});
            }
            work.runs.push_back({std::string{instance.materials[run->material].name}, std::move(pattern)});
        }
        add_pieces(instance, *run, given, work.runs.back().pattern);
    }
    return work;
}

/// The machine to explain a line's lack by: one that it reaches, or else the one with the least trim.
int machine_to_blame(const Instance& instance, int line) {
    const auto merits = [&](int machine) {
        const Machine& limits = instance.machines[machine].limits;
        return std::pair{instance.reaches[instance.lines[line].reach][machine], limits.usable({})};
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

#include "core/schedule/opening/start.hpp"

#include <algorithm>

#include "core/schedule/base/order_faults.hpp"

namespace cutplan::schedule {
namespace {

bool still_wanted(const Instance& instance, const Ledger& ledger, const Run& run) {
    const auto has_room = [&](const Portion& portion) {
        return ledger.made[portion.line] + portion.quantity <= instance.lines[portion.line].open.most;
    };
    const auto is_needed = [&](const Portion& portion) { return ledger.missing(instance, portion.line) > 0; };
    return ledger.left[run.stock] >= run.repeat && std::all_of(run.portions.begin(), run.portions.end(), has_room) &&
           std::any_of(run.portions.begin(), run.portions.end(), is_needed);
}

/// Drops the unbroken runs that have become too short, and all runs if the stacks no longer keep their limit.
void keep_limits(const Instance& instance, const Machine& limits, const Edge& edge, Sequence& runs) {
    drop_short_runs(limits, edge, runs);
    if (limits.max_open_stacks) {
        std::vector<int> last_places(instance.items.size());
        runs.resize(stack_faults(limits, edge, runs, last_places).breaches == 0 ? runs.size() : 0);
    }
}

}  // namespace

std::optional<Run> run_of_pattern(const Instance& instance, int material, const Pattern& pattern) {
    const int stock = material == none ? none : instance.find_stock(material, pattern.stock);
    if (stock == none || instance.stock[stock].length != pattern.stock_length || pattern.repeat < 1 ||
        pattern.cuts.empty()) {
        return std::nullopt;
    }
    std::vector<Portion> portions;
    for (const Cut& cut : pattern.cuts) {
        Count pieces = 0;
        for (const Share& share : cut.lines) {
            const int line = instance.find_line(share.order, share.line);
            if (line == none || instance.lines[line].material != material ||
                instance.lines[line].source->length != cut.length || share.quantity < 1) {
                return std::nullopt;
            }
            portions.push_back({line, share.quantity});
            pieces += share.quantity;
        }
        if (pieces == 0 || pieces != cut.count * pattern.repeat) {
            return std::nullopt;
        }
    }
    return make_run(instance, stock, pattern.repeat, std::move(portions));
}

Inheritance inherit(const Instance& instance, const Schedule* start, RunStore& store) {
    Inheritance inheritance{.sequences = Sequences(instance.machines.size())};
    if (start == nullptr) {
        return inheritance;
    }
    const std::vector<BookMachine>& machines = instance.book.machines;
    Ledger ledger{instance, {}};
    for (const MachineSchedule& earlier : start->machines) {
        const auto named = [&](const BookMachine& each) { return each.id == earlier.id; };
        const auto machine = static_cast<int>(std::find_if(machines.begin(), machines.end(), named) - machines.begin());
        for (const ScheduledRun& scheduled : earlier.runs) {
            std::optional<Run> run =
                run_of_pattern(instance, instance.find_material(scheduled.material), scheduled.pattern);
            if (run && still_wanted(instance, ledger, *run)) {
                ledger.add(*run);
                const bool stays = machine < std::ssize(machines) && may_cut(instance, machine, *run);
                (stays ? inheritance.sequences[machine] : inheritance.homeless).push_back(store.keep(std::move(*run)));
            }
        }
    }
    const Frame frame = whole_frame(instance, false);
    for (std::size_t machine = 0; machine < machines.size(); ++machine) {
        keep_limits(instance, machines[machine].limits, frame.edges[machine], inheritance.sequences[machine]);
    }
    return inheritance;
}

}  // namespace cutplan::schedule

#include "core/schedule/opening/start.hpp"

#include <algorithm>
#include <map>

#include "core/schedule/base/order_faults.hpp"

namespace cutplan::schedule {
namespace {

bool makes(const Instance& instance, const Cut& cut, int item) {
    const ItemFacts& facts = instance.items[item];
    return facts.length == cut.length && facts.shape.depth == cut.depth && facts.find_way(cut.ends) != none;
}

/// Adds the run to the ledger, if the book still has its stock and wants its pieces.
bool admit(const Instance& instance, const Run& run, Ledger& ledger) {
    const auto has_room = [&](const Portion& portion) {
        return ledger.made[portion.line] <= instance.lines[portion.line].open.most;
    };
    const auto is_needed = [&](const Portion& portion) { return ledger.missing(instance, portion.line) > 0; };
    const bool needed = std::any_of(run.portions.begin(), run.portions.end(), is_needed);
    ledger.add(run);
    const bool admitted =
        needed && ledger.left[run.stock] >= 0 && std::all_of(run.portions.begin(), run.portions.end(), has_room);
    if (!admitted) {
        ledger.remove(run);
    }
    return admitted;
}

/// The loaded pattern for as long as it cuts wanted pieces. Under `min_repeat` that may be the only way to cut them.
std::optional<Run> continuation(const Instance& instance, int machine, const Ledger& ledger) {
    const Loaded& loaded = instance.book.machines[machine].loaded;
    const int material = loaded.pattern ? instance.find_material(loaded.material) : none;
    const int stock = material == none ? none : instance.find_stock(material, loaded.pattern->stock);
    const auto found = stock == none ? std::nullopt : find_arrangement(instance, material, *loaded.pattern);
    if (!found) {
        return std::nullopt;
    }
    std::map<int, std::vector<int>> lines;
    for (const int line : instance.materials[material].lines) {
        if (instance.reaches[instance.lines[line].reach][machine] != 0 &&
            instance.order_of(line).not_before == Time{}) {
            lines[instance.lines[line].item].push_back(line);
        }
    }
    Count repeat = ledger.left[stock];
    for (const Entry& entry : found->layout) {
        Count wanted = 0;
        for (const int line : lines[entry.item]) {
            wanted += ledger.missing(instance, line);
        }
        repeat = std::min(repeat, wanted / entry.count);
    }
    std::vector<Portion> portions;
    for (const Entry& entry : found->layout) {
        std::vector<int>& own = lines[entry.item];
        std::sort(own.begin(), own.end(), [&](int a, int b) {
            return std::pair{instance.order_of(a).rank, a} < std::pair{instance.order_of(b).rank, b};
        });
        Count pieces = entry.count * repeat;
        for (const int line : own) {
            if (const Count taken = std::min(pieces, ledger.missing(instance, line)); taken > 0) {
                portions.push_back({line, taken});
                pieces -= taken;
            }
        }
    }
    return portions.empty() ? std::nullopt
                            : std::optional{make_run(instance, stock, repeat, std::move(portions), found->row)};
}

/// Sees to it that a run which was begun reaches `min_repeat`, and can be left once it has.
void go_on(const Instance& instance, int machine, const Edge& edge, Ledger& ledger, RunStore& store, Sequence& runs) {
    const Count least = instance.machines[machine].limits.min_repeat;
    const Count owed = least - edge.unbroken;
    if (runs.empty() || (owed > 0 && runs.front()->pattern != edge.pattern)) {
        std::optional<Run> run = continuation(instance, machine, ledger);
        if (!run || !may_cut(instance, machine, *run)) {
            return;
        }
        ledger.add(*run);
        runs.insert(runs.begin(), store.keep(std::move(*run)));
    }
    if (owed > 0 && runs.front()->repeat >= owed + least) {
        auto [first, second] = split_run(instance, *runs.front(), owed);
        runs.front() = store.keep(std::move(second));
        runs.insert(runs.begin(), store.keep(std::move(first)));
    }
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
    const bool slanted = is_slanted(pattern);
    // With the stock piece that its first piece comes from.
    std::vector<std::pair<Count, Portion>> shares;
    Row row;
    for (const Cut& cut : pattern.cuts) {
        Count pieces = 0;
        int item = none;
        for (const Share& share : cut.lines) {
            const int line = instance.find_line(share.order, share.line);
            if (line == none || instance.lines[line].material != material || share.quantity < 1 || cut.count < 1 ||
                !makes(instance, cut, instance.lines[line].item) ||
                (item != none && item != instance.lines[line].item)) {
                return std::nullopt;
            }
            item = instance.lines[line].item;
            shares.emplace_back(pieces / cut.count, Portion{line, share.quantity});
            pieces += share.quantity;
        }
        if (pieces == 0 || pieces != cut.count * pattern.repeat) {
            return std::nullopt;
        }
        if (slanted) {
            row.push_back({item, instance.items[item].find_way(cut.ends), cut.count});
        }
    }
    // One item may stand in several cuts, and a line's pieces then come from all of them together.
    if (slanted) {
        std::stable_sort(shares.begin(), shares.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
    }
    std::vector<Portion> portions;
    for (const auto& share : shares) {
        const auto same_line = [&](const Portion& portion) { return portion.line == share.second.line; };
        const auto found = slanted ? std::find_if(portions.begin(), portions.end(), same_line) : portions.end();
        found == portions.end() ? portions.push_back(share.second) : void(found->quantity += share.second.quantity);
    }
    return make_run(instance, stock, pattern.repeat, std::move(portions), std::move(row));
}

Inheritance inherit(const Instance& instance, const Schedule* start, RunStore& store) {
    Inheritance inheritance{.sequences = Sequences(instance.machines.size())};

    const std::vector<BookMachine>& machines = instance.book.machines;
    Ledger ledger{instance, {}};
    const Schedule nothing;
    for (const MachineSchedule& earlier : (start != nullptr ? start : &nothing)->machines) {
        const auto named = [&](const BookMachine& each) { return each.id == earlier.id; };
        const auto machine = static_cast<int>(std::find_if(machines.begin(), machines.end(), named) - machines.begin());
        for (const ScheduledRun& scheduled : earlier.runs) {
            std::optional<Run> run =
                run_of_pattern(instance, instance.find_material(scheduled.material), scheduled.pattern);
            if (run && admit(instance, *run, ledger)) {
                const bool stays = machine < std::ssize(machines) && may_cut(instance, machine, *run);
                (stays ? inheritance.sequences[machine] : inheritance.homeless).push_back(store.keep(std::move(*run)));
            }
        }
    }
    const Frame frame = whole_frame(instance, false);
    for (int machine = 0; machine < std::ssize(machines); ++machine) {
        if (machines[machine].limits.min_repeat > 1) {
            go_on(instance, machine, frame.edges[machine], ledger, store, inheritance.sequences[machine]);
        }
        keep_limits(instance, machines[machine].limits, frame.edges[machine], inheritance.sequences[machine]);
    }
    return inheritance;
}

}  // namespace cutplan::schedule

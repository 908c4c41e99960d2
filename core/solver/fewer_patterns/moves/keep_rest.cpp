#include <algorithm>
#include <cmath>

#include "core/solver/base/tuning.hpp"
#include "core/solver/fewer_patterns/moves/moves.hpp"
#include "core/solver/fewer_patterns/moves/ruin.hpp"
#include "core/solver/pattern/rules.hpp"

namespace cutplan::solver {
namespace {

/// What the runs that are cut out had.
struct FormerRests {
    Price credit = 0;
    /// The longest rest that is scrap.
    Size longest_scrap = 0;
};

FormerRests rests_at_places(Workbench& bench) {
    FormerRests rests;
    for (const int place : bench.places()) {
        const Run& run = bench.plan().runs()[place];
        const Bin& bin = bench.instance().bins[run.bin];
        const Size fill = fill_of(bench.instance(), run.layout);
        rests.credit += bin.credit_at(fill) * static_cast<double>(run.repeat);
        rests.longest_scrap = std::max(rests.longest_scrap, fill > bin.remnant_fill ? bin.capacity - fill : 0);
    }
    return rests;
}

/// The fullest pattern found that leaves `rest` or more.
Layout pattern_leaving(const Part& part, const Run& run, Size rest, Random& random, Budget& budget) {
    const Room room = part.sources[run.bin].room.without(rest);
    std::vector<Offer> offers;
    for (int index = 0; index < std::ssize(part.needs); ++index) {
        const Need& need = part.needs[index];
        if (const Count most = room.most_of(need, need.least / run.repeat); most > 0) {
            offers.push_back({index, need.size, most, need.worth, static_cast<double>(need.size)});
        }
    }
    random.shuffle(offers);
    Filler filler;
    const Filling* filling =
        filler.fill(offers, {.needs = part.needs, .room = room, .steps = tuning.recut_fill_steps}, budget);
    Layout layout = filling == nullptr ? Layout{} : filling->layout;
    std::ranges::sort(layout);
    return layout;
}

/// Cuts one run that leaves much, and the other pieces as tightly as that demands. Where the runs hold too little waste
/// for a remnant and the leeway allows, it gathers what they have in one piece of stock, for later tries to add to.
void keep_a_rest(Workbench& bench, Leeway leeway, Budget& budget) {
    Random& random = bench.random();
    pick_runs(bench.instance(), bench.plan(), 1 + random.below(5), true, random, bench.places());
    add_emptiest_run(bench.instance(), bench.plan(), random, bench.places());
    const FormerRests former = rests_at_places(bench);
    Part& part = bench.cut_out(budget);
    budget.spend(1000);
    if (part.needs.empty()) {
        return;
    }
    Run kept{.bin = random.below(static_cast<int>(part.sources.size())), .repeat = part.min_repeat};
    const Source& source = part.sources[kept.bin];
    const Bin& bin = bench.instance().bins[source.bin];
    const double waste = part.slack.material / source.worth.material * static_cast<double>(bin.capacity);
    const Size shortest_remnant = std::max<Size>(bin.capacity - bin.remnant_fill, 1);
    const bool gathers = waste < static_cast<double>(shortest_remnant) && leeway == Leeway::one_more_run;
    if (!gathers && random.chance(tuning.repeated_rest_chance)) {
        const Count least = part.needs[random.below(part.needs.size())].least;
        const Count most = random.chance(0.5) ? least : Size{waste} / shortest_remnant;
        kept.repeat = std::max(kept.repeat, random.chance(0.5) ? most / (1 + random.below(3)) : random.below(most + 1));
    }
    const auto repeat = static_cast<double>(kept.repeat);
    const Size shortest = gathers ? former.longest_scrap + 1 : shortest_remnant;
    const Size longest = gathers || random.chance(0.7) ? static_cast<Size>(waste / repeat) : bin.capacity;
    if (kept.repeat > source.available || shortest > std::min(longest, bin.capacity)) {
        return;
    }
    kept.layout =
        pattern_leaving(part, kept, random.between(shortest, std::min(longest, bin.capacity)), random, budget);
    Solution numbered{kept};
    to_instance(part, numbered);
    if (!can_cut(bench.instance(), source.bin, numbered.front().layout)) {
        return;
    }
    const Size fill = fill_of(bench.instance(), numbered.front().layout);
    // The other runs may leave remnants too, which can pay for one more piece of stock.
    const Price gain = std::floor(bin.credit_at(fill) * repeat - former.credit);
    part.allow(part.allowance + std::max(gain, random.chance(tuning.more_stock_for_rests_chance) ? bin.price : 0));
    part.take(kept);
    const Count runs = std::ssize(bench.places()) + random.below(2);
    const Style style{.top_down = 0.1, .attempts = 4 * runs, .fill_steps = tuning.recut_fill_steps};
    if (Solution* added = bench.rebuilder().rebuild(part, runs, style, budget)) {
        added->push_back(std::move(kept));
        bench.commit(*added, gathers ? leeway : Leeway::surplus_and_scrap, budget);
    }
}

}  // namespace

const Move keep_rest{"keep a rest", keep_a_rest};

}  // namespace cutplan::solver

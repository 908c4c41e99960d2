#include "core/solver/search/lane.hpp"

#include <cmath>

#include "core/solver/beam/beam.hpp"
#include "core/solver/rebuild/repeat_search.hpp"
#include "core/solver/search/ruin.hpp"
#include "core/solver/sequence/stacks.hpp"

namespace cutplan::solver::setups {
namespace {

/// Beyond so many lengths, a solution is improved in parts only.
constexpr std::size_t most_items_at_once = 200;
constexpr double most_pieces_for_beam = 8;
constexpr Count fewest_runs_for_beam = 12;
constexpr double fewest_pieces_for_dealer = 4;
constexpr double start_work_for_one_run = 1e4;

}  // namespace

Lane::Lane(const Goal& goal, const Solution& start, std::uint64_t seed, std::size_t beam_bytes)
    : goal_{goal},
      beam_bytes_{beam_bytes},
      random_{seed},
      plan_{goal.instance, start},
      best_{start},
      best_score_{plan_.score()} {}

bool Lane::is_unbeatable() const {
    return best_score_.patterns <= goal_.fewest_runs &&
           best_score_.price <=
               goal_.least_price + goal_.instance.setup_price * static_cast<double>(best_score_.patterns);
}

void Lane::adopt(const Solution& solution) {
    WorkingPlan other{goal_.instance, solution};
    if (other.score() < best_score_) {
        best_ = solution;
        best_score_ = other.score();
        plan_ = std::move(other);
    }
}

double Lane::mean_pieces() const {
    double pieces = 0;
    for (const Item& item : goal_.instance.items) {
        pieces += static_cast<double>(item.demand);
    }
    return pieces / static_cast<double>(stock_count(best_));
}

/// With few runs, fresh starts soon have nothing new to offer.
double Lane::useful_start_work() const {
    const auto runs = static_cast<double>(best_.size());
    return runs * runs * runs * runs * start_work_for_one_run;
}

void Lane::search(Budget& budget) {
    const bool is_first = searches_++ == 0;
    const bool at_once = goal_.instance.items.size() <= most_items_at_once;
    // The beam knows nothing of open stacks.
    const bool beams = goal_.instance.max_open_stacks >= unlimited && mean_pieces() <= most_pieces_for_beam;
    const bool beams_all = at_once && beams && fits_beam(goal_.valuation.whole());
    if (at_once && (is_first || !beams_all)) {
        Budget share = budget.part(beams_all ? 0.02 : 0.45);
        construct(share);
    }
    if (beams_all && is_first) {
        Budget share = budget.part(0.05);
        improve(0, 0, share);
    }
    if (beams_all && !is_unbeatable()) {
        Budget share = budget.part(std::min(0.55, useful_start_work() / static_cast<double>(budget.left() + 1)));
        beam(plan_.runs().size(), is_first ? 0 : 1, share);
    }
    improve(beams ? 0.1 : 0, mean_pieces() >= fewest_pieces_for_dealer ? 0.2 : 0, budget);
}

/// Changes parts of the solution in three ways, each whenever it has had less than its share of the work.
void Lane::improve(double beam_share, double repeats_share, Budget& budget) {
    const Work begun = budget.spent();
    Work beam_work = 0;
    Work repeats_work = 0;
    const auto is_due = [&](Work work, double share) {
        return static_cast<double>(work) < share * static_cast<double>(budget.spent() - begun);
    };
    Count lowest = unlimited;
    for (Count calm = 0; !budget.exhausted() && !is_unbeatable(); ++calm) {
        const Count runs = std::ssize(plan_.runs());
        const Work before = budget.spent();
        lowest = std::min(lowest, runs);
        if (runs > fewest_runs_for_beam && is_due(beam_work, beam_share)) {
            beam_part(budget);
            beam_work += budget.spent() - before;
        } else if (runs > 2 && is_due(repeats_work, repeats_share)) {
            vary_repeats(budget);
            repeats_work += budget.spent() - before;
        } else {
            // One more run is a way off a plateau that has been searched long enough.
            const bool rises = calm > 100 * runs && runs < std::min(lowest + 2, goal_.most_runs);
            recut_small_part(rises ? Leeway::one_more_run : Leeway::surplus_and_scrap, budget);
        }
        calm = std::ssize(plan_.runs()) == runs ? calm : 0;
    }
}

void Lane::beam_part(Budget& budget) {
    const std::size_t most = std::min<std::size_t>(plan_.runs().size() * 3 / 4, 40);
    const std::size_t count = random_.between(most / 2, most);
    Budget share = budget.at_most(static_cast<Work>(count * count) * 20'000);
    beam(count, 0, share);
}

void Lane::construct(Budget& budget) {
    Work long_first_work = 0;
    while (!budget.exhausted() && !is_unbeatable() && static_cast<double>(budget.spent()) < useful_start_work()) {
        const Work before = budget.spent();
        const bool long_first = long_first_work * 5 < before;
        // Often the highest repeats stay, and only the rest is built again.
        const std::size_t runs = plan_.runs().size();
        pick_shortest_runs(plan_, long_first || random_.chance(0.4) ? runs : runs - random_.below(runs / 2 + 1),
                           places_);
        const Style style{.top_down = random_.chance(0.7) ? 1 : 0.7,
                          .attempts = (long_first ? 40 : 3) * std::ssize(places_) + 10,
                          .fill_steps = 200,
                          .long_first = long_first,
                          .surplus_share = random_.chance(0.6) ? 0 : 0.3 * random_.fraction()};
        recut(wants_less_stock(), Leeway::surplus_and_scrap, style, budget);
        long_first_work += long_first ? budget.spent() - before : 0;
    }
}

void Lane::beam(std::size_t count, Count extra_runs, Budget& budget) {
    pick_runs(goal_.instance, plan_, count, random_.chance(0.5), random_, places_);
    plan_.cut_out(places_, goal_.valuation, random_, part_, budget);
    const Count runs = std::min(std::ssize(places_) + extra_runs, goal_.most_runs);
    const BeamStyle style{6 + 2 * random_.fraction(), beam_bytes_};
    if (auto added = beam_search(part_, runs, style, random_, budget)) {
        commit(*added, Leeway::one_more_run, budget);
    }
}

void Lane::vary_repeats(Budget& budget) {
    const std::size_t most = std::min<std::size_t>(plan_.runs().size(), 8);
    const std::size_t count = random_.between(std::min<std::size_t>(most, 4), most);
    pick_runs(goal_.instance, plan_, count, random_.chance(0.5), random_, places_);
    plan_.cut_out(places_, goal_.valuation, random_, part_, budget);
    part_.allow(std::floor(part_.allowance + goal_.instance.setup_price * random_.fraction()));
    std::vector<Count> repeats;
    for (const int place : places_) {
        repeats.push_back(plan_.runs()[place].repeat);
    }
    repeats.erase(repeats.begin() + random_.below(std::ssize(repeats)));
    Budget share = budget.at_most(static_cast<Work>(count * count * count) * 500);
    share.spend(2000);
    if (auto added = search_repeats(part_, 0, std::move(repeats), random_, share)) {
        commit(*added, Leeway::surplus_and_scrap, share);
    }
}

void Lane::recut_small_part(Leeway leeway, Budget& budget) {
    const std::size_t count = 2 + random_.below(3) + random_.below(random_.chance(0.2) ? 7 : 2);
    const Style style{.top_down = random_.chance(0.3) ? 0.8 : 0.1,
                      .attempts = 3 * static_cast<Count>(count),
                      .fill_steps = 60,
                      .surplus_share = random_.chance(0.2) ? 0.0 : 1};
    const bool saves_stock = wants_less_stock();
    pick_runs(goal_.instance, plan_, count, saves_stock || random_.chance(0.2), random_, places_);
    recut(saves_stock, leeway, style, budget);
}

void Lane::polish(Budget& budget) {
    plan_ = WorkingPlan{goal_.instance, best_};
    while (!budget.exhausted() && (best_score_.surplus > 0 || best_score_.scrap > 0)) {
        recut_small_part(Leeway::none, budget);
    }
}

bool Lane::wants_less_stock() {
    return plan_.stock_price() > goal_.least_price && random_.chance(0.3);
}

/// Cuts the runs at `places_` anew.
void Lane::recut(bool saves_stock, Leeway leeway, const Style& style, Budget& budget) {
    plan_.cut_out(places_, goal_.valuation, random_, part_, budget);
    if (leeway == Leeway::none) {
        const double strict = random_.fraction();
        for (Need& need : part_.needs) {
            need.most = random_.chance(strict) ? need.least : need.most;
        }
    }
    Count runs = std::ssize(places_) + (leeway == Leeway::one_more_run ? 1 : 0);
    if (saves_stock) {
        runs = aim_at_less_stock();
    } else if (goal_.instance.setup_price > 0 && places_.size() > 1 && random_.chance(0.5)) {
        runs = aim_at_fewer_runs();
    }
    if (Solution* added = rebuilder_.rebuild(part_, runs, style, budget)) {
        commit(*added, leeway, budget);
    }
}

/// Lowers the part's allowance, and gives the most runs at which that is a gain.
Count Lane::aim_at_less_stock() {
    const Count runs = std::ssize(places_);
    const Price setup = goal_.instance.setup_price;
    Count more = setup >= 1 ? random_.below(Count{2}) * random_.below(Count{3}) : 1 + random_.below(runs);
    more = std::clamp<Count>(goal_.most_runs - std::ssize(plan_.runs()), 0, more);
    const double room = std::max(0.0, std::min(part_.slack.material, part_.slack.dual));
    const double saving =
        more == 0 ? room * random_.fraction() * random_.fraction() : setup * static_cast<double>(more);
    part_.allow(std::ceil(part_.allowance - saving) - 1);
    return runs + more;
}

/// Raises the part's allowance by no more than some setups cost, and gives the runs without these.
Count Lane::aim_at_fewer_runs() {
    const Count runs = std::ssize(places_);
    const Count fewer = runs > 4 && random_.chance(0.2) ? 1 + random_.below(runs / 2) : 1;
    const double share = random_.chance(0.5) ? 1 : random_.fraction();
    part_.allow(std::floor(part_.allowance + goal_.instance.setup_price * static_cast<double>(fewer) * share));
    return runs - fewer;
}

void Lane::commit(Solution& added, Leeway leeway, Budget& budget) {
    const Instance& instance = goal_.instance;
    to_instance(part_, added);
    const Score before = plan_.score();
    plan_.replace(places_, added);
    budget.spend(150 * std::ssize(added));
    const Score after = plan_.score();
    bool keeps = leeway != Leeway::none || after <= before;
    std::optional<Solution> ordered;
    if (keeps && instance.max_open_stacks < unlimited) {
        Budget brief = budget.at_most(10'000 + 500 * after.patterns);
        ordered = order_within(instance, plan_.runs(), instance.max_open_stacks, brief);
        keeps = ordered.has_value();
    }
    if (!keeps) {
        plan_.undo(added);
        return;
    }
    const Solution& runs = ordered ? *ordered : plan_.runs();
    if (after < best_score_) {
        best_score_ = after;
        best_ = runs;
        budget.spend(10 * after.patterns);
    }
    if (goal_.keeps_front) {
        front_.offer(plan_.stock_price(), runs);
    }
}

}  // namespace cutplan::solver::setups

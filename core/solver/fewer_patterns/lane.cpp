#include "core/solver/fewer_patterns/lane.hpp"

#include "core/solver/base/tuning.hpp"
#include "core/solver/fewer_patterns/beam/beam.hpp"
#include "core/solver/pattern/rules.hpp"
#include "core/solver/sequence/stacks.hpp"

namespace cutplan::solver {

void Lane::search(Budget& budget) {
    if (limits_stacks(bench_.instance())) {
        search_within_stacks(budget);
        return;
    }
    const bool is_first = searches_++ == 0;
    const bool at_once = bench_.instance().items.size() <= tuning.most_items_at_once;
    const bool beams = mean_pieces() <= tuning.most_pieces_for_beam;
    const bool beams_all = at_once && beams && fits_beam(bench_.aim().valuation.whole());
    if (at_once && (is_first || !beams_all)) {
        start_afresh(beams_all ? tuning.fresh_share_before_beam : tuning.fresh_share, budget);
    }
    if (beams_all && is_first) {
        Budget share = budget.part(tuning.recut_share_before_beam);
        take_turns({}, share);
    }
    if (beams_all && !bench_.is_unbeatable()) {
        const double useful = static_cast<double>(useful_work_anew()) / static_cast<double>(budget.left() + 1);
        Budget share = budget.part(std::min(tuning.beam_share, useful));
        try_move(whole_beam, is_first ? Leeway::surplus_and_scrap : Leeway::one_more_run, share);
    }
    const bool deals = mean_pieces() >= tuning.fewest_pieces_for_dealing && !has_slants(bench_.instance());
    take_turns({{&part_beam, beams ? tuning.beam_part : 0, tuning.fewest_runs_for_beam_part},
                {&dealing, deals ? tuning.dealing_part : 0, 2},
                {&keep_rest, bench_.aim().values_rests ? tuning.keep_rest_part : 0}},
               budget);
}

void Lane::search_within_stacks(Budget& budget) {
    if (bench_.instance().items.size() <= tuning.most_items_at_once) {
        Budget all = budget.part(tuning.sequence_share);
        const Work most = std::min(all.left() / tuning.fewest_sequences, useful_work_anew());
        // Narrow beams find the price that can be had, and wider ones then the fewest runs at it.
        for (Work work = most / tuning.sequence_growth; !all.exhausted_now() && !bench_.is_unbeatable();) {
            Budget share = all.at_most(work + 1000);
            try_move(whole_sequence, Leeway::surplus_and_scrap, share);
            work = std::min(most, work + work / 2);
            if (all.spent() > tuning.fewest_sequences * useful_work_anew()) {
                break;
            }
        }
    }
    take_turns({{&stretch, tuning.stretch_part, 2}}, budget);
}

void Lane::gather_rests(Budget& budget) {
    for (const Leeway leeway : {Leeway::surplus_and_scrap, Leeway::one_more_run, Leeway::surplus_and_scrap}) {
        Budget share = budget.part(0.5);
        while (!share.exhausted()) {
            try_move(keep_rest, leeway, share);
        }
        bench_.return_to_best();
    }
}

void Lane::polish(Budget& budget) {
    bench_.return_to_best();
    while (!budget.exhausted() && (bench_.best_score().surplus > 0 || bench_.best_score().scrap > 0)) {
        try_move(small_recut, Leeway::none, budget);
    }
}

void Lane::start_afresh(double share, Budget& budget) {
    Budget own = budget.part(share);
    Work long_first_work = 0;
    while (!own.exhausted() && !bench_.is_unbeatable() && own.spent() < useful_work_anew()) {
        if (static_cast<double>(long_first_work) < tuning.long_first_part * static_cast<double>(own.spent())) {
            long_first_work += try_move(long_first_start, Leeway::surplus_and_scrap, own);
        } else {
            try_move(fresh_start, Leeway::surplus_and_scrap, own);
        }
    }
}

/// Tries each move whenever it has had less than its part of the work, and else a small recut.
void Lane::take_turns(std::vector<Turn> turns, Budget& budget) {
    const Work begun = budget.spent();
    Count lowest = unlimited;
    for (Count calm = 0; !budget.exhausted() && !bench_.is_unbeatable(); ++calm) {
        const Count runs = std::ssize(bench_.plan().runs());
        lowest = std::min(lowest, runs);
        const auto due = std::ranges::find_if(turns, [&](const Turn& turn) {
            return bench_.plan().runs().size() > turn.too_few_runs &&
                   static_cast<double>(turn.work) < turn.part * static_cast<double>(budget.spent() - begun);
        });
        if (due != turns.end()) {
            due->work += try_move(*due->move, Leeway::surplus_and_scrap, budget);
        } else {
            // One more run is a way off a plateau that has been searched long enough.
            const bool rises =
                calm > tuning.calm_tries_for_a_run * runs && runs < std::min(lowest + 2, bench_.aim().most_runs);
            try_move(small_recut, rises ? Leeway::one_more_run : Leeway::surplus_and_scrap, budget);
        }
        calm = std::ssize(bench_.plan().runs()) == runs ? calm : 0;
    }
}

Work Lane::try_move(const Move& move, Leeway leeway, Budget& budget) {
    const Work spent = budget.spent();
    const Count changes = bench_.changes();
    const Score best = bench_.best_score();
    move.try_once(bench_, leeway, budget);
    auto tally = std::ranges::find(tallies_, &move, &std::pair<const Move*, MoveTally>::first);
    tally = tally == tallies_.end() ? tallies_.insert(tally, {&move, {}}) : tally;
    tally->second += {1, bench_.changes() - changes, bench_.best_score() < best ? 1 : 0, budget.spent() - spent};
    return budget.spent() - spent;
}

void Lane::add_tallies_to(MoveTallies& tallies) const {
    for (const auto& [move, tally] : tallies_) {
        tallies[move->name] += tally;
    }
}

double Lane::mean_pieces() const {
    double pieces = 0;
    for (const Item& item : bench_.instance().items) {
        pieces += static_cast<double>(item.demand);
    }
    return pieces / static_cast<double>(stock_count(bench_.best()));
}

Work Lane::useful_work_anew() const {
    const auto runs = static_cast<double>(bench_.best().size());
    return static_cast<Work>(std::min(runs * runs * runs * runs * tuning.work_for_building_anew, 1e15));
}

}  // namespace cutplan::solver

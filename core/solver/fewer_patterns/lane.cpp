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
    if (at_once && is_first) {
        start_afresh(tuning.first_fresh_share, budget);
    }
    const Part whole = bench_.aim().valuation.whole();
    const bool guesses = mean_pieces() >= tuning.fewest_pieces_for_guessing && Forecast::can_hold(whole);
    const bool guesses_all = guesses && mean_pieces() >= tuning.fewest_pieces_for_guessing_all &&
                             bench_.best().size() <= tuning.most_repeats_to_guess;
    if (at_once && !guesses_all && mean_pieces() <= tuning.most_pieces_for_beam && fits_beam(whole)) {
        // Beams differ so much by chance that two do better than one twice as wide.
        beam(tuning.recut_share_before_beam, tuning.first_beam_share,
             is_first ? Leeway::surplus_and_scrap : Leeway::one_more_run, budget);
        beam(tuning.recut_share_between_beams, tuning.second_beam_share, Leeway::one_more_run, budget);
    } else if (at_once) {
        start_afresh(guesses_all ? tuning.fresh_share_before_guessing : tuning.fresh_share, budget);
    }
    const double keeping_part = bench_.aim().values_rests ? tuning.keep_rest_part : 0;
    if (guesses_all) {
        Budget share = budget.at_most(useful_work_anew() * tuning.times_the_work_for_guessing);
        take_turns({{&keep_rest, keeping_part}, {&repeats_first, tuning.guessing_all_part, 2}}, share);
    }
    take_turns({{&keep_rest, keeping_part}, {&repeats_first, guesses ? tuning.guessing_part : 0, 2}}, budget);
}

/// Small recuts come first, and give the beam a number of runs to beat.
void Lane::beam(double recut_share, double beam_share, Leeway leeway, Budget& budget) {
    {
        Budget share = budget.part(recut_share);
        take_turns({}, share);
    }
    if (!bench_.is_unbeatable()) {
        const double useful = static_cast<double>(useful_work_anew()) / static_cast<double>(budget.left() + 1);
        Budget share = budget.part(std::min(beam_share, useful));
        try_move(whole_beam, leeway, share);
    }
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
    while (!own.exhausted() && !bench_.is_unbeatable() && own.spent() < useful_work_anew()) {
        try_move(fresh_start, Leeway::surplus_and_scrap, own);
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
    return Work{std::min(runs * runs * runs * runs * tuning.work_for_building_anew, 1e15)};
}

}  // namespace cutplan::solver

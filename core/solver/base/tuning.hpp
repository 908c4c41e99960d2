#pragma once

#include <cstddef>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/instance.hpp"

namespace cutplan::solver {

/// The values that steer the search. None of them decides whether a plan is right, only how soon a good one is found.
/// A `share` is of the work that is left at that point.
struct Tuning {
    /// The steps of the search for an order in which slanted pieces fit.
    Work nesting_steps = 2000;

    // The opening.

    /// For least stock, which mostly ends long before.
    double least_stock_share = 0.8;
    /// The same under `max_open_stacks`, where it gives little more than the bound.
    double least_stock_share_with_stacks = 0.15;
    /// The same where pieces may be stranded, before the exact cover tries to place them.
    double least_stock_share_before_cover = 0.04;
    /// For the exact cover.
    double cover_share = 0.6;
    /// For least stock again, once that has placed all pieces.
    double least_stock_share_after_cover = 0.15;
    /// For the first sequence within `max_open_stacks`.
    double first_sequence_share = 0.02;
    /// For trying all solutions of a small instance.
    double exact_share = 0.4;
    /// For PRPGD's construction as a start.
    double paper_start_share = 0.02;
    /// For lowering surplus and scrap at the end, where there can be any.
    double polish_share = 0.05;
    /// The most work on that, for the square of the lengths.
    Work polish_work = 500'000;

    // The exact cover.

    /// It takes up to so many pieces, counting those of one run's place as one.
    Count most_pieces_to_trade = 20'000;
    /// The work of its first try, for each such piece.
    Work trading_work = 40'000;
    /// How often a length is split anew to even out the layers.
    std::size_t layer_tries_for_a_length = 50;
    /// The mean rest that the layers aim at, as a part of `max_waste`.
    double rest_to_aim_at = 0.4;
    /// Once all is cut, it aims at shorter rests, until so many tries in a row have saved no stock.
    int tries_for_less_stock = 4;
    /// A trade that raises the misfit by this part of the stock is made every second time.
    double trading_warmth = 0.002;
    /// The misfit of a piece or a length too many, as a part of the stock.
    double excess_misfit = 0.02;
    /// How often a trade begins at a run that may not be cut.
    double misfit_first_chance = 0.92;
    /// How often a trade is between layers.
    double across_layers_chance = 0.5;

    // A lane's choice of moves.

    /// Beyond so many lengths, a solution is improved in parts only.
    std::size_t most_items_at_once = 200;
    /// The beam is used up to so many pieces in the mean pattern.
    double most_pieces_for_beam = 8;
    /// Dealing is used from so many pieces in the mean pattern.
    double fewest_pieces_for_dealing = 4;
    /// With few runs, building all anew soon has nothing more to offer: it gets this times the runs to the fourth.
    double work_for_building_anew = 1e4;
    /// For fresh starts where the beam cannot take the whole.
    double fresh_share = 0.65;
    /// For fresh starts ahead of the beam.
    double fresh_share_before_beam = 0.02;
    /// The part of the fresh starts' work that goes to those with the long pieces first.
    double long_first_part = 0.2;
    /// For small recuts ahead of the beam, which give it a number of runs to beat.
    double recut_share_before_beam = 0.05;
    /// For the beam over the whole.
    double beam_share = 0.55;
    /// The part of the remaining work that goes to beams over some of the runs.
    double beam_part = 0.1;
    /// The part of the remaining work that goes to dealing.
    double dealing_part = 0.2;
    /// Under `max_open_stacks`: for whole sequences.
    double sequence_share = 0.8;
    /// Under `max_open_stacks`: the part of the remaining work that goes to stretches of the sequence.
    double stretch_part = 0.6;
    /// After this many tries for each run without a change in their number, one more run is let in.
    Count calm_tries_for_a_run = 100;

    // The moves.

    /// How often a recut aims at less stock, while the bound leaves hope of that.
    double less_stock_chance = 0.3;
    /// How often it aims at fewer runs for more stock, where setups have a price.
    double fewer_runs_chance = 0.5;
    /// How often a small recut takes up to ten runs instead of up to five.
    double larger_recut_chance = 0.2;
    /// How often it prefers high repeats.
    double top_down_recut_chance = 0.3;
    /// How often it takes wasteful runs though it does not aim at less stock.
    double wasteful_recut_chance = 0.2;
    /// The steps of its filler.
    int recut_fill_steps = 60;
    /// How often a fresh start keeps none of the high repeats.
    double wholly_fresh_chance = 0.4;
    /// The steps of its filler.
    int fresh_fill_steps = 200;
    /// Dealing takes from half as many runs up to these.
    std::size_t most_runs_to_deal = 8;
    /// Its work, for the cube of the runs.
    Work dealing_work = 500;
    /// A solution must have more runs than these for a beam over some of them.
    std::size_t fewest_runs_for_beam_part = 12;
    /// Such a beam takes from half as many runs up to these.
    std::size_t most_runs_in_beam_part = 40;
    /// Its work, for the square of the runs.
    Work beam_part_work = 20'000;
    /// A beam's run penalty is from this to 2 more. A higher one aims at fewer runs, and risks finding nothing.
    double least_run_penalty = 6;
    /// A stretch of the sequence has up to so many runs.
    std::size_t most_runs_in_stretch = 24;
    /// Its work, for the square of the runs.
    Work stretch_work = 20'000;
    /// No whole sequence gets more of their work than one in so many.
    Work fewest_sequences = 3;
    /// The first gets so many times less, and each next one half as much again.
    Work sequence_growth = 16;
    /// How often a whole sequence aims at less stock, while the bound leaves hope of that.
    double sequence_less_stock_chance = 0.5;

    // Sequences within `max_open_stacks`. A stage is rated in lengths still to finish.

    /// What each binary digit of a length's missing pieces counts.
    double digit_burden = 0.1;
    /// What the square of a length's missing material counts, with the mean length's as 1.
    double bulk_burden = 0.05;
    /// What an open stack counts.
    double stack_burden = 0.2;
    /// What losing all the slack counts, for each length still to finish.
    double slack_burden = 1;
    /// What all the missing material counts, likewise.
    double material_burden = 2;
    /// A sequence that aims at less stock counts both up to so many times as much.
    double most_thrift = 4;
    /// How much more that material counts in long pieces: the power of their size.
    double long_piece_power = 1.2;
    /// Slack is never taken to be scarcer than this part of the missing material.
    double least_slack_part = 0.0003;
    /// A pattern's last pieces are taken to gain at most this, besides their material.
    double closing_gain = 0.3;
    /// The runs that are kept of one stage.
    std::size_t runs_from_a_stage = 5;
    /// The steps for choosing the lengths that a run finishes.
    int finishing_steps = 40;
    /// The steps for filling it up, for each such choice.
    int filling_steps = 60;
    /// Chance adds up to this to a run's gain.
    double sequence_noise = 0.1;

    // After the search.

    /// For the search without regard to `remnant_value`, which comes first.
    double share_before_keeping_rests = 0.4;
    /// For gathering rests into remnants, before the search for fewer patterns goes on.
    double gathering_share = 0.5;
    /// The part of that search's work that goes to keeping more.
    double keep_rest_part = 0.2;
    /// How often another move leaves the runs with remnants alone.
    double spare_remnants_chance = 0.8;
    /// For spreading patterns over shorter counted stock.
    Work counted_stock_work = 10'000'000;
};

inline constexpr Tuning tuning;

}  // namespace cutplan::solver

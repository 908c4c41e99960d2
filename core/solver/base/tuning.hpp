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
    double paper_start_share = 0.03;
    /// What its relaxation is taken to need, for the cube of the lengths.
    Work relaxation_work = 120;
    /// For lowering surplus and scrap at the end, where there can be any.
    double polish_share = 0.05;
    /// The most work on that, for the square of the lengths.
    Work polish_work = 500'000;

    // The tree.

    /// Up to so many lengths its root is solved to the end, since exact duals rule out more in the later search.
    std::size_t most_items_for_exact_root = 100;
    /// After each dive for a better solution, so many times its work go to showing that there is none.
    Count times_the_work_to_refute = 2;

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
    /// Repeats are guessed from so many pieces in the mean pattern.
    double fewest_pieces_for_guessing = 4;
    /// From so many, guessing takes the beam's place, if it can take all runs at once.
    double fewest_pieces_for_guessing_all = 7;
    /// With few runs, building all anew soon has nothing more to offer: it gets this times the runs to the fourth.
    double work_for_building_anew = 1e4;
    /// For the first fresh starts, which tell about how many runs there will be.
    double first_fresh_share = 0.02;
    /// For fresh starts where neither the beam nor guessing can take the whole.
    double fresh_share = 0.65;
    /// For fresh starts where guessing can.
    double fresh_share_before_guessing = 0.05;
    /// For small recuts ahead of the first beam.
    double recut_share_before_beam = 0.05;
    /// For the first beam.
    double first_beam_share = 0.35;
    /// For small recuts after it.
    double recut_share_between_beams = 0.2;
    /// For the second beam.
    double second_beam_share = 0.7;
    /// The part of the remaining work that goes to guessing repeats.
    double guessing_part = 0.2;
    /// The same at first, where it can take all runs.
    double guessing_all_part = 0.9;
    /// That lasts for so many times the work for building anew.
    Count times_the_work_for_guessing = 2;
    /// Under `max_open_stacks`: for whole sequences.
    double sequence_share = 0.95;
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

    // The rebuilder.

    /// The runs that it proposes at one depth.
    int proposals_for_a_run = 6;
    /// The repeats that it tries to fill, from the highest down.
    int most_top_down_fills = 12;
    /// Where one in so many patterns is full enough, its filler gets this times as many steps.
    double steps_for_rarity = 2;
    /// And never more than these.
    double most_fill_steps = 20'000;

    // Repeats first.

    /// It takes up to so many runs.
    std::size_t most_repeats_to_guess = 16;
    /// How often it takes as many as it can.
    double all_repeats_chance = 0.8;
    /// In a first guess, each repeat is at least this part of the one before.
    double steepest_repeats = 0.45;
    /// And at most this.
    double flattest_repeats = 0.7;
    /// The shifts of one annealing, for the square of the runs.
    std::size_t shifts_of_repeats = 2;
    /// How often a shift aims at a need's quantity.
    double finishing_shift_chance = 0.33;
    /// A shift that raises the crowding by this is made every second time.
    double crowding_warmth = 0.05;
    /// The crowding that surplus counts as if it takes all the slack.
    double crowding_of_slack = 0.5;
    /// Slack is never taken to be less than this part of a stock.
    double least_slack = 0.001;
    /// The forecast lets a run take this times as many pieces of a need as a pattern of all needs would have.
    double forecast_counts = 3;
    /// Losing all the slack weighs as much as freeing this part of a stock.
    double forecast_thrift = 0.7;
    /// Chance changes the room that a piece frees by up to half this part of its size.
    double forecast_noise = 0.6;
    /// How often a guess is bold.
    double bold_guess_chance = 0.3;
    /// It then has so many times more noise, and less thrift.
    double boldness = 3.5;
    /// And it tries repeats whose crowding is so much too high.
    double bold_crowding = 0.3;
    /// The steps of its filler.
    int forecast_fill_steps = 500;
    /// The patterns that it tries for one run.
    int fills_for_a_run = 2;
    /// Those for all runs of one guess.
    int fills_for_a_guess = 60;

    // The beam.

    /// The run penalty is from this to 2 more. A higher one aims at fewer runs, and risks finding nothing.
    double least_run_penalty = 7.5;
    /// For one stage's beam; the rest is for completing its beginning.
    double stage_share = 0.9;
    /// The most work on that, for the square of 20 more than the lengths.
    Work completion_work = 3000;
    /// It gives up after so many stages that added no run.
    int failed_stages = 5;
    /// For listing a stage's pool.
    double pool_share = 0.1;
    /// The beam goes on with a pattern of the pool for each time that a run has this much work.
    Work work_for_a_pool_pattern = 2000;
    /// But with at least these.
    Count smallest_pool = 1200;
    /// And at most these.
    Count largest_pool = 8000;
    /// In a sample, one more length weighs as much as losing so many runs' fair shares of the slack.
    double handicap_for_a_length = 2;
    /// Chance weighs up to so many.
    double handicap_noise = 1.5;
    /// These are the likeliest of a pool that is as many times larger as the mean quantity holds this.
    double quantity_for_a_choice = 20;
    /// But at most so many times.
    double widest_choice = 3;
    /// A stage ends once only one of so many of its patterns can still run.
    std::size_t shrinking_in_a_stage = 3;
    /// The sweeps of a stage's first field; a larger pool gets so many times fewer.
    double first_sweeps = 30;
    /// The same for a child, which starts from its parent's field.
    double later_sweeps = 3.5;
    /// No run that is less likely than this is tried.
    double least_chance = 1e-3;
    /// The runs that are tried after a node.
    std::size_t branches_of_a_node = 16;
    /// Those that are kept. With more, the children of one overrated node crowd out all others.
    int children_of_a_node = 2;
    /// Chance adds up to this to the logarithm of a branch's weight.
    double beam_noise = 0.3;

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

#pragma once

#include <cstddef>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/instance.hpp"

namespace cutplan::solver {

/// The values that steer the search. None of them decides whether a plan is right, only how soon a good one is found.
/// A `share` is of the work that is left at that point.
struct Tuning {
    // The work in all.

    /// The work for the usual number of lengths. It grows faster than the lengths up to there, and slower beyond.
    double usual_work = 6e8;
    /// That number.
    double usual_lengths = 40;
    /// No problem gets more than so many times as much.
    double most_times_the_usual_work = 5;
    /// A front gets so many times the work of one plan.
    double times_the_work_for_a_front = 4;
    /// Lanes share their best after so much work. A beam that is given more only runs into its limit on memory.
    Work longest_round = 1'500'000'000;

    // Slanted ends.

    /// The steps of the search for an order in which the pieces fit.
    Count nesting_steps = 2000;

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
    /// Up to so many lengths the tree alone places all pieces that can be placed.
    std::size_t most_items_without_cover = 10;
    /// For a first solution within `max_open_stacks`.
    double within_stacks_share = 0.6;
    /// The tries at one that cuts everything.
    int most_first_sequences = 30;
    /// For the second of them, which cuts the lengths group by group.
    double group_by_group_share = 0.3;

    // Least stock.

    /// For each greedy try.
    double greedy_share = 0.25;
    /// Up to so many rows, lengths and kinds of stock, the relaxation is sooner than more greedy tries.
    std::size_t most_rows_without_retries = 48;
    /// For those tries, which aim at high repeats.
    double retry_share = 0.15;
    /// For every line's least, where not all can be cut.
    double least_only_share = 0.4;
    /// Beyond so many rows, groups and parts pay sooner than the whole.
    std::size_t most_rows_before_parts = 260;
    /// For cutting by groups.
    double groups_share = 0.4;
    /// For the bound by groups.
    double group_bound_share = 0.2;
    /// For parts, where the tree follows.
    double parts_share = 0.2;
    /// Beyond so many rows there is no tree.
    std::size_t most_rows_for_tree = 800;
    /// For the tree that cuts everything, while no solution does.
    double complete_tree_share = 0.8;
    /// For the one that then leaves the least uncut.
    double missing_tree_share = 0.7;
    /// A tree goes on for at least this share without finding anything.
    double patience = 0.1;
    /// And for this one while pieces are uncut, or the work is little.
    double incomplete_patience = 0.6;
    /// For building large quantities anew from long runs.
    double long_runs_share = 0.5;
    /// A part has up to so many kinds of stock.
    std::size_t most_bins_in_part = 24;
    /// And up to so many lengths.
    std::size_t most_lengths_in_part = 200;
    /// Chance adds up to this to a branch's score, after the first dive.
    double branching_noise = 0.1;
    /// The lengths make about so many groups.
    std::size_t most_groups = 120;
    /// Up to so many lengths the tree's root is solved to the end, since exact duals rule out more in the later search.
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
    double recut_share_before_beam = 0.02;
    /// For the first beam.
    double first_beam_share = 0.3;
    /// For small recuts after it.
    double recut_share_between_beams = 0.1;
    /// For the second beam.
    double second_beam_share = 0.6;
    /// The part of the remaining work that goes to guessing repeats.
    double guessing_part = 0.2;
    /// The same at first, where it can take all runs.
    double guessing_all_part = 0.9;
    /// That lasts for so many times the work for building anew.
    Count times_the_work_for_guessing = 2;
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
    /// A stretch of the sequence has up to so many runs.
    std::size_t most_runs_in_stretch = 24;
    /// Its work, for the square of the runs.
    Work stretch_work = 20'000;
    /// No whole sequence gets more of their work than one in so many.
    Count fewest_sequences = 3;
    /// The first gets so many times less, and each next one half as much again.
    Count sequence_growth = 16;
    /// How often a whole sequence aims at less stock, while the bound leaves hope of that.
    double sequence_less_stock_chance = 0.5;
    /// A wasteful or a short run is picked as the best of so many.
    int tournament_size = 4;
    /// How often, at least, a further run is picked for sharing a length.
    double least_related_chance = 0.4;
    /// How often short runs are picked instead.
    double short_runs_chance = 0.2;
    /// Besides their own stock, the picked runs may be cut from so many other kinds.
    int other_bins_to_offer = 3;
    /// How often a small recut adds no surplus before its last two runs.
    double exact_recut_chance = 0.2;
    /// The same for a fresh start.
    double exact_fresh_chance = 0.6;
    /// Else its surplus may take up to this part of what a run can lose.
    double fresh_surplus_part = 0.3;
    /// How often it takes nothing but the highest repeats.
    double top_down_fresh_chance = 0.7;
    /// How often a rest is kept from a run that repeats.
    double repeated_rest_chance = 0.6;
    /// How often that may take one more piece of stock.
    double more_stock_for_rests_chance = 0.25;

    // The rebuilder.

    /// The runs that it proposes at one depth.
    int proposals_for_a_run = 6;
    /// The repeats that it tries to fill, from the highest down.
    int most_top_down_fills = 12;
    /// Where one in so many patterns is full enough, its filler gets this times as many steps.
    double steps_for_rarity = 2;
    /// And never more than these.
    double most_fill_steps = 20'000;
    /// A run that finishes a length may lose so many runs' fair shares of the slack.
    double finishing_shares = 8.0;
    /// One of the highest repeat may lose up to so many.
    double top_down_shares = 3.0;
    /// Or up to this part of it.
    double top_down_part = 0.6;
    /// How often it finishes the longer of two lengths.
    double longer_first_chance = 0.7;
    /// How often it does so with yet another piece in the pattern.
    double another_piece_chance = 0.35;
    /// Over a whole pattern, chance weighs up to as much as finishing so many lengths.
    double fill_noise = 0.5;
    /// The pairs of repeats that are tried for the last two runs.
    Count last_repeats_to_try = 48;

    // Repeats first.

    /// It takes up to so many runs.
    std::size_t most_repeats_to_guess = 16;
    /// How often it takes as many as it can.
    double all_repeats_chance = 0.6;
    /// In a first guess, each repeat is at least this part of the one before.
    double steepest_repeats = 0.48;
    /// And at most this.
    double flattest_repeats = 0.62;
    /// The shifts of one annealing, for the square of the runs.
    std::size_t shifts_of_repeats = 4;
    /// How often a shift aims at a need's quantity.
    double finishing_shift_chance = 0.6;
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
    double forecast_noise = 0.8;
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
    int fills_for_a_guess = 40;

    // The beam.

    /// The run penalty is from this to 2 more. A higher one aims at fewer runs, and risks finding nothing.
    double least_run_penalty = 8;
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
    /// No pool has more than these, which bounds the memory.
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
    /// The kinds of stock that are tried for a run.
    std::size_t sources_to_try = 4;
    /// The lengths not yet begun that it may take, besides one that ends the pattern.
    std::size_t fresh_partners = 3;
    /// The open lengths that it tries to finish.
    std::size_t most_open_anchors = 8;
    /// Those not yet begun.
    std::size_t most_fresh_finishers = 16;
    /// The ways to end a pattern that it looks at.
    int most_closings_to_scan = 40;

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
    /// For the first point of a front.
    double first_point_share = 0.3;
    /// For its sweep of setup prices.
    double sweep_share = 0.5;
    /// The rest goes to up to so many numbers of runs.
    Count most_front_points_to_refine = 40;
};

inline constexpr Tuning tuning;

}  // namespace cutplan::solver

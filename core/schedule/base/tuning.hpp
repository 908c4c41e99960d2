#pragma once

#include <cstddef>

namespace cutplan::schedule {

/// Every number that steers the scheduler, and none that decides what is valid.
struct Tuning {
    /// The work at effort 1 for each open line, and in all; and the least at any effort above 0.
    double work_for_a_line = 4e6;
    double most_work = 1e9;
    double least_work = 2e6;

    /// The share of the budget for placing sketches, before there are patterns.
    double sketch_share = 0.06;
    /// Of what is then left, for pieces that the first cutting could not place.
    double completion_share = 0.4;
    /// For the bound on the stock's cost, where a tight one is asked for.
    double bound_share = 0.04;
    /// For the planner, where no date parts the runs of a material. It falls as dates part them.
    double planner_share = 0.7;
    /// For the planner too, times the share of the runs that have at least this repeat.
    double long_run_share = 0.5;
    int long_run = 25;
    /// For the last descent by the exact score.
    double polish_share = 0.02;

    /// A larger schedule is improved in windows of time with about this many runs.
    std::size_t window_runs = 700;
    /// The first window is cut soonest, and gets this share of the budget.
    double first_window_share = 0.4;

    /// What the guide charges for a changeover's time at the start and the end, in stock pieces.
    double first_changeover_price = 0.1;
    double last_changeover_price = 0.03;
    /// An hour of work is never priced above this share of an order's late hour, at the start and the end.
    double first_most_time_price = 2;
    double last_most_time_price = 0.5;
    /// Guide::gathering at the start and the end.
    double first_gathering = 0.7;
    double last_gathering = 0.5;
    /// The guide's LateCurve and its weight, at the start and the end.
    double first_ramp = 3;
    double last_ramp = 1;
    double first_margin = 0.2;
    double last_margin = 0.03;
    double margin_slope = 0.6;
    double first_late_weight = 6;
    double last_late_weight = 6;
    /// Up to this many late hours in all are near misses. The price of such an order grows by this factor at each look,
    /// up to that many times, until this share of the search is over. Then it decays.
    double most_near_misses = 20;
    double pressure_growth = 1.005;
    double most_pressure = 50;
    double pressing_share = 0.75;
    double pressure_decay = 0.98;
    /// Its margin and slope while sketches are placed.
    double sketch_margin = 0.7;
    double sketch_slope = 1;

    /// The temperature for new patterns at the start and the end, in stock pieces.
    double first_stock_heat = 0.08;
    double last_stock_heat = 0.015;
    /// The temperature for lateness, as a share of what one setup would cost the late orders behind it.
    double first_late_heat = 0.03;
    double last_late_heat = 0.005;
    /// The same for moves that keep the patterns.
    double first_order_heat = 0.25;
    double last_order_heat = 0.03;
    /// All are scaled by this when there is a schedule to improve on, so that it is not torn up.
    double heat_of_a_start = 0.4;

    /// A schedule is annealed several times over, ever hotter, if there is this much work for the cube of its runs.
    double work_for_a_round = 3e4;

    /// How often each move is tried, relative to the others.
    double recut_weight = 10;
    double retarget_weight = 0.3;
    double relocate_weight = 1.5;
    double swap_weight = 0.6;
    double split_weight = 0.6;
    double join_weight = 0.3;
    double sort_weight = 0.1;
    double gather_weight = 0.1;

    /// A run is moved to the best of up to this many places, by the material changes that they take.
    double place_draws = 10;

    /// The most runs that are cut anew together.
    double most_ruined = 8;
    /// Of how many runs drawn at random the most promising is ruined.
    double ruin_draws = 4;
    /// The share of recuts that are wild, that may use a further place, and that go on though they cost more.
    double wild_share = 0.005;
    double gap_share = 0.02;
    double hopeful_share = 0.05;
    /// The most that a recut discounts later pieces, shakes worths, and favours long pieces.
    double most_later_discount = 0.4;
    double most_noise = 0.04;
    double most_long_worth = 0.1;
    /// The most by which it scales the price of time.
    double most_thrift = 3;
    /// What the first cutting discounts later pieces by, favours long pieces by, and charges for a changeover.
    double opening_later_discount = 0.7;
    double opening_long_worth = 0.1;
    double opening_changeover_price = 0.2;
    /// Where an order needs this share of its time, later pieces are discounted so far that they fill nothing at first.
    /// The search finds it easier to add them to a schedule that is on time than to take them out of a late one.
    double tight_share = 0.85;
    double tight_later_discount = 3;
};

inline constexpr Tuning tuning{};

}  // namespace cutplan::schedule

#pragma once

#include "core/solver/base/move_tally.hpp"
#include "core/solver/fewer_patterns/moves/moves.hpp"

namespace cutplan::solver {

/// One thread's search for a better solution: it shares the work out among the moves, and counts what each does.
class Lane {
public:
    Lane(const Aim& aim, const Solution& start, std::uint64_t seed, std::size_t beam_bytes)
        : bench_{aim, start, seed, beam_bytes} {}

    /// Builds the whole anew where that promises more, and then lowers the price and the number of runs in parts.
    void search(Budget& budget);
    /// Turns scrap into remnants, at the cost of more runs.
    void gather_rests(Budget& budget);
    /// Lowers surplus and scrap as well.
    void polish(Budget& budget);

    Workbench& bench() { return bench_; }
    void add_tallies_to(MoveTallies& tallies) const;

private:
    struct Turn {
        const Move* move = nullptr;
        /// Its part of the work.
        double part = 0;
        /// It waits while the solution has no more runs than these.
        std::size_t too_few_runs = 0;
        Work work = 0;
    };

    void search_within_stacks(Budget& budget);
    void beam(double recut_share, double beam_share, Leeway leeway, Budget& budget);
    void start_afresh(double share, Budget& budget);
    void take_turns(std::vector<Turn> turns, Budget& budget);
    /// Gives the work that it took.
    Work try_move(const Move& move, Leeway leeway, Budget& budget);
    [[nodiscard]] double mean_pieces() const;
    [[nodiscard]] Work useful_work_anew() const;

    Workbench bench_;
    int searches_ = 0;
    std::vector<std::pair<const Move*, MoveTally>> tallies_;
};

}  // namespace cutplan::solver

#pragma once

#include <memory>
#include <vector>

#include "core/schedule/base/timetable.hpp"

namespace cutplan::schedule {

/// Where a run stands, or the gap before it.
struct Place {
    int machine = 0;
    std::size_t index = 0;

    friend auto operator<=>(const Place&, const Place&) = default;
};

/// What moves work on.
struct Bench {
    Timetable& table;
    RunStore& store;
    Ledger& ledger;
    Random& random;
    /// The runs that the draft takes out and puts in, where that changes the pieces made or the stock used.
    std::vector<const Run*> removed{};
    std::vector<const Run*> added{};
    Work work{};

    [[nodiscard]] const Run& run_at(Place place) const { return *table.runs(place.machine)[place.index]; }
    /// The timetable has at least one run.
    Place any_run();
    /// A gap on the machine, more often near `time` than far from it.
    Place gap_near(int machine, Time time);
    /// The same or the nearest gap that parts no runs of one material.
    Place between_materials(Place gap);
};

/// One way to change a schedule.
class Move {
public:
    virtual ~Move() = default;

    /// Drafts a change around the run at `seed`. It may give up on one that would cost more than `allowance` by the
    /// guide. False if there is no draft to judge.
    virtual bool propose(Bench& bench, Place seed, Price allowance) = 0;
};

/// Takes some neighbouring runs to another place.
std::unique_ptr<Move> make_relocate();
/// Lets two stretches of runs change places.
std::unique_ptr<Move> make_swap();
/// Takes some of a run's stock pieces to another place.
std::unique_ptr<Move> make_split();
/// Makes two runs of one pattern one.
std::unique_ptr<Move> make_join();
/// Puts a stretch of runs in order of urgency.
std::unique_ptr<Move> make_sort();
/// Brings all of an order's runs forward, ahead of the others.
std::unique_ptr<Move> make_gather();
/// Cuts the pieces of a few runs of one material anew.
std::unique_ptr<Move> make_recut();
/// Cuts an order's pieces out of the patterns that they share, and anew at another time.
std::unique_ptr<Move> make_retarget();

}  // namespace cutplan::schedule

#pragma once

#include "core/solver/pattern/room.hpp"

/// What follows from the Room for whole patterns, runs and solutions.
namespace cutplan::solver {

Room room_after(const Instance& instance, Room room, const Layout& layout);

/// Whether one piece of the bin can be cut this way.
bool can_cut(const Instance& instance, int bin, const Layout& layout);

/// Whether every limit but `max_open_stacks` holds. Demand may be left uncut.
bool is_valid(const Instance& instance, const Solution& solution);

/// No pattern of any bin takes more, or leaves more, than this does.
Room widest_room(const Instance& instance);

inline Size largest_capacity(const Instance& instance) {
    return widest_room(instance).space;
}

inline bool has_slants(const Instance& instance) {
    return !instance.items.empty() && instance.items.front().slant != nullptr;
}

/// With slants, `min_fill` only rules out what no order of the pieces could mend, and this is `max_waste`.
inline Size most_slanted_rest(const Instance& instance) {
    return has_slants(instance) ? instance.items.front().slant->saw.most_rest : endless_size;
}

bool has_min_fill(const Instance& instance);

/// Whether any piece can be left out of any one stock. Then surplus never helps, and a search may cut too much and
/// take it off afterwards.
bool pieces_can_be_dropped(const Instance& instance);

/// Whether cutting `pieces` of an item, of which `wanted` are wanted and `allowed` allowed, leaves some wanted that no
/// later run can cut.
constexpr bool strands(Count wanted, Count allowed, Count pieces, Count min_repeat) {
    return wanted > pieces && allowed - pieces < min_repeat;
}

/// No solution that cuts all the demand has fewer runs.
Count fewest_runs(const Instance& instance);

}  // namespace cutplan::solver

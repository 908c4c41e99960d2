#pragma once

#include <memory>

#include "core/solver/fewer_patterns/lane.hpp"
#include "core/solver/fewer_patterns/search.hpp"

namespace cutplan::solver {

/// Lanes that search side by side, and share their best between rounds. With a deadline there is one for each thread.
/// Without, there are always two, so that the result does not depend on the threads.
class Crew {
public:
    Crew(const Aim& aim, const Solution& start, const SearchOptions& options, bool has_deadline);
    Crew(const Crew&) = delete;
    Crew& operator=(const Crew&) = delete;
    ~Crew();

    void search(Budget& budget);
    void gather_rests(Budget& budget) { run_round(&Lane::gather_rests, 1, budget); }
    void polish(Budget& budget);
    void adopt(const Solution& solution);

    [[nodiscard]] const Solution& best() const { return lanes_.front()->bench().best(); }
    void add_fronts_to(FrontArchive& front) const;

private:
    void run_round(void (Lane::*task)(Budget&), double share, Budget& budget);

    const SearchOptions& options_;
    std::vector<std::unique_ptr<Lane>> lanes_;
};

}  // namespace cutplan::solver

#include "core/solver/fewer_patterns/moves/ruin.hpp"

#include <numeric>

#include "core/solver/base/tuning.hpp"

namespace cutplan::solver {
namespace {

/// The best of a few runs at random, by `merit`.
template <typename Merit>
int tournament(const Solution& runs, Random& random, Merit merit, int rounds = tuning.tournament_size) {
    int best = random.below(static_cast<int>(runs.size()));
    for (int round = 1; round < rounds; ++round) {
        const int other = random.below(static_cast<int>(runs.size()));
        best = merit(runs[other]) > merit(runs[best]) ? other : best;
    }
    return best;
}

}  // namespace

void pick_runs(const Instance& instance, const WorkingPlan& plan, std::size_t count, bool wasteful, Random& random,
               RunPlaces& places) {
    const Solution& runs = plan.runs();
    places.clear();
    if (count >= runs.size()) {
        places.resize(runs.size());
        std::iota(places.begin(), places.end(), 0);
        return;
    }
    const auto waste = [&instance](const Run& run) {
        return WideSize{instance.bins[run.bin].capacity - fill_of(instance, run.layout)} * run.repeat;
    };
    const double related = random.between(tuning.least_related_chance, 1.0);
    const bool shortest = random.chance(tuning.short_runs_chance);
    while (places.size() < count) {
        int place = 0;
        if (wasteful && random.chance(0.5)) {
            place = tournament(runs, random, waste);
        } else if (shortest) {
            place = tournament(runs, random, [](const Run& run) { return -run.repeat; });
        } else if (!places.empty() && random.chance(related)) {
            const Layout& layout = runs[places[random.below(places.size())]].layout;
            const RunPlaces& others = plan.runs_with(layout[random.below(layout.size())].item);
            place = others[random.below(others.size())];
            if (std::find(places.begin(), places.end(), place) != places.end() && random.chance(0.9)) {
                continue;
            }
        } else {
            place = random.below(static_cast<int>(runs.size()));
        }
        while (std::find(places.begin(), places.end(), place) != places.end()) {
            place = random.below(static_cast<int>(runs.size()));
        }
        places.push_back(place);
    }
}

void add_emptiest_run(const Instance& instance, const WorkingPlan& plan, Random& random, RunPlaces& places) {
    const auto rest = [&](const Run& run) { return instance.bins[run.bin].capacity - fill_of(instance, run.layout); };
    const int place = tournament(plan.runs(), random, rest, 1 + random.below(64));
    if (std::ranges::find(places, place) == places.end()) {
        places.push_back(place);
    }
}

void pick_shortest_runs(const WorkingPlan& plan, std::size_t count, RunPlaces& places) {
    const Solution& runs = plan.runs();
    places.resize(runs.size());
    std::iota(places.begin(), places.end(), 0);
    std::sort(places.begin(), places.end(), [&runs](int a, int b) {
        return std::pair{runs[a].repeat, a} < std::pair{runs[b].repeat, b};
    });
    places.resize(std::min(count, runs.size()));
}

}  // namespace cutplan::solver

#include "core/solver/fewer_patterns/crew.hpp"

#include <future>

#include "core/solver/base/tuning.hpp"

namespace cutplan::solver {
namespace {

constexpr unsigned lanes_without_deadline = 2;
/// These two keep the memory small however many cores there are.
constexpr unsigned most_lanes = 4;
constexpr std::size_t beam_bytes_of_all_lanes = std::size_t{4} << 20U;

}  // namespace

Crew::Crew(const Aim& aim, const Solution& start, const SearchOptions& options, bool has_deadline) : options_{options} {
    Random seeds{options.seed};
    const unsigned lanes = has_deadline ? std::min(options.threads, most_lanes) : lanes_without_deadline;
    for (unsigned lane = 0; lane < lanes; ++lane) {
        lanes_.push_back(std::make_unique<Lane>(aim, start, seeds.next(), beam_bytes_of_all_lanes / lanes));
    }
}

Crew::~Crew() {
    for (const auto& lane : lanes_) {
        if (options_.tallies != nullptr) {
            lane->add_tallies_to(*options_.tallies);
        }
    }
}

void Crew::adopt(const Solution& solution) {
    for (const auto& lane : lanes_) {
        lane->bench().adopt(solution);
    }
}

void Crew::search(Budget& budget) {
    const Work round = tuning.longest_round * (budget.has_deadline() ? 1 : std::ssize(lanes_));
    while (!budget.exhausted_now() && !lanes_.front()->bench().is_unbeatable()) {
        const Count rounds = budget.left() / round + 1;
        run_round(&Lane::search, 1 / static_cast<double>(rounds), budget);
        if (rounds == 1) {
            break;
        }
    }
}

void Crew::polish(Budget& budget) {
    const Score& score = lanes_.front()->bench().best_score();
    if (score.surplus > 0 || score.scrap > 0) {
        run_round(&Lane::polish, 1, budget);
    }
}

void Crew::run_round(void (Lane::*task)(Budget&), double share, Budget& budget) {
    share /= budget.has_deadline() ? 1 : static_cast<double>(lanes_.size());
    const auto run = [&](Lane* lane) {
        Budget own = budget.detached(share);
        (lane->*task)(own);
        return own.spent();
    };
    std::vector<std::future<Work>> others;
    for (std::size_t lane = 1; lane < lanes_.size(); ++lane) {
        others.push_back(
            std::async(options_.threads > 1 ? std::launch::async : std::launch::deferred, run, lanes_[lane].get()));
    }
    Work spent = run(lanes_.front().get());
    for (std::future<Work>& other : others) {
        spent += other.get();
    }
    budget.spend(Work{spent});
    const auto leader = std::min_element(lanes_.begin(), lanes_.end(), [](const auto& a, const auto& b) {
        return a->bench().best_score() < b->bench().best_score();
    });
    adopt((*leader)->bench().best());
    if (options_.on_progress) {
        options_.on_progress(best());
    }
}

void Crew::add_fronts_to(FrontArchive& front) const {
    for (const auto& lane : lanes_) {
        for (const auto& [runs, point] : lane->bench().front().points()) {
            front.offer(point.price, point.solution);
        }
    }
}

}  // namespace cutplan::solver

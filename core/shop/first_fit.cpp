#include "core/shop/first_fit.hpp"

#include <algorithm>

#include "core/solver/assembly.hpp"
#include "core/solver/base/solution.hpp"

namespace cutplan {
namespace {

/// The bin filled with what is left of item `first` and shorter ones, as often as that can run.
std::optional<solver::Run> fill_bin(const solver::Instance& left, std::size_t first, int bin) {
    const solver::Bin& stock = left.bins[static_cast<std::size_t>(bin)];
    // With one length to a pattern, one stack is open at a time.
    const Count most_distinct = left.max_open_stacks < unlimited ? 1 : left.max_distinct;
    solver::Run run{bin, {}, stock.available};
    solver::Size room = stock.capacity;
    Count pieces = 0;
    for (std::size_t place = first; place < left.items.size() && std::ssize(run.layout) < most_distinct; ++place) {
        const solver::Item& item = left.items[place];
        const Count count = std::min({item.demand / left.min_repeat, room / item.size, left.max_pieces - pieces});
        if (count > 0) {
            run.layout.push_back({static_cast<int>(place), count});
            run.repeat = std::min(run.repeat, item.demand / count);
            room -= item.size * count;
            pieces += count;
        } else if (place == first) {
            return std::nullopt;
        }
    }
    const bool can_run = run.repeat >= left.min_repeat && solver::can_cut(left, bin, run.layout);
    return can_run ? std::optional{std::move(run)} : std::nullopt;
}

std::optional<solver::Run> cheapest_run(const solver::Instance& left, std::size_t first) {
    std::optional<solver::Run> best;
    double best_rate = 0;
    for (std::size_t bin = 0; bin < left.bins.size(); ++bin) {
        if (std::optional<solver::Run> run = fill_bin(left, first, static_cast<int>(bin))) {
            const double rate = left.bins[bin].price / static_cast<double>(solver::fill_of(left, run->layout));
            if (!best || rate < best_rate) {
                best = std::move(run);
                best_rate = rate;
            }
        }
    }
    return best;
}

}  // namespace

Plan plan_first_fit(const Problem& problem) {
    const solver::Reduction reduction = solver::reduce(problem);
    solver::Instance left = reduction.instance;
    solver::Solution solution;
    for (std::size_t first = 0; first < left.items.size(); ++first) {
        while (std::optional<solver::Run> run = cheapest_run(left, first)) {
            left.bins[static_cast<std::size_t>(run->bin)].available -= run->repeat;
            for (const solver::Entry& entry : run->layout) {
                left.items[static_cast<std::size_t>(entry.item)].demand -= entry.count * run->repeat;
            }
            solution.push_back(std::move(*run));
        }
    }
    return solver::assemble(problem, reduction, solution, 0, Method::search);
}

}  // namespace cutplan

#include "core/solver/sequence/fresh_needs.hpp"

#include <numeric>

namespace cutplan::solver {
namespace {

/// These three bound time and memory where there are very many needs, tiny pieces or huge quantities.
constexpr std::size_t most_needs_to_scan = 300;
constexpr Count most_portions_of_a_need = 32;
constexpr std::size_t most_repeats_to_remember = 2000;

}  // namespace

void FreshNeeds::reset(std::vector<int> needs, Budget& budget) {
    needs_ = std::move(needs);
    finishing_.clear();
    capacity_ = part_.largest_capacity();
    Room room = part_.sources.front().room;
    room.space = capacity_;
    portions_.clear();
    for (const int index : needs_) {
        const Need& need = part_.needs[index];
        const Count most = room.most_of(need, need.least);
        for (Count count = 1; count <= most; count += 1 + most / most_portions_of_a_need) {
            portions_.push_back({need.size * count, index, count});
        }
    }
    std::ranges::stable_sort(portions_, {}, &Portion::size);
    for (shift_ = 0; place_of(capacity_, shift_) > 2 * portions_.size();) {
        ++shift_;
    }
    ends_.assign(place_of(capacity_, shift_) + 1, 0);
    for (const Portion& portion : portions_) {
        ++ends_[place_of(portion.size, shift_)];
    }
    std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
    budget.spend(Work{500 + 50 * std::ssize(portions_)});
}

const std::vector<Portion>& FreshNeeds::finishing_at(Count repeat, Random& random, Work& work) {
    if (finishing_.size() > most_repeats_to_remember) {
        finishing_.clear();
    }
    const auto [found, is_new] = finishing_.try_emplace(repeat);
    const std::size_t scanned = is_new ? std::min(needs_.size(), most_needs_to_scan) : 0;
    for (std::size_t turn = 0, first = scanned > 0 ? random.below(needs_.size()) : 0; turn < scanned; ++turn) {
        const int index = needs_[(first + turn * needs_.size() / scanned) % needs_.size()];
        const Need& need = part_.needs[index];
        const Count count = divide_up(need.least, repeat);
        if (count * repeat <= need.most && WideSize{need.size} * count <= capacity_) {
            found->second.push_back({need.size * count, index, count});
        }
    }
    work += 15 + 12 * Work{scanned};
    return found->second;
}

}  // namespace cutplan::solver

#pragma once

#include <span>
#include <unordered_map>

#include "core/solver/base/budget.hpp"
#include "core/solver/base/random.hpp"
#include "core/solver/pattern/part.hpp"

namespace cutplan::solver {

/// So many pieces of one need, in one pattern.
struct Portion {
    Size size = 0;
    int need = 0;
    Count count = 0;
};

/// Looks up the needs that a sequence has not begun. They still lack all their pieces, so one table serves every stage.
/// It may hold needs that a stage has begun since.
class FreshNeeds {
public:
    explicit FreshNeeds(const Part& part) : part_{part} {}

    void reset(std::vector<int> needs, Budget& budget);

    [[nodiscard]] const std::vector<int>& all() const { return needs_; }
    /// The portions that finish a need when they run so often.
    const std::vector<Portion>& finishing_at(Count repeat, Random& random, Work& work);
    /// By rising size: all portions up to `size`, and perhaps a few more.
    [[nodiscard]] std::span<const Portion> up_to(Size size) const {
        return {portions_.data(), ends_[std::min(place_of(size, shift_), ends_.size() - 1)]};
    }

private:
    const Part& part_;
    Size capacity_ = 0;
    std::vector<int> needs_;
    std::vector<Portion> portions_;
    /// For each range of sizes, where its portions end.
    std::vector<std::size_t> ends_;
    int shift_ = 0;
    std::unordered_map<Count, std::vector<Portion>> finishing_;
};

}  // namespace cutplan::solver

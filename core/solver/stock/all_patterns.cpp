#include "core/solver/stock/all_patterns.hpp"

#include "core/solver/stock/remainder.hpp"

namespace cutplan::solver {
namespace {

class PatternLister {
public:
    PatternLister(const Instance& instance, std::size_t most)
        : instance_{instance}, everything_{instance}, most_{most}, steps_left_{20 * static_cast<Count>(most)} {}

    std::optional<Solution> list() && {
        for (; run_.bin < std::ssize(instance_.bins); ++run_.bin) {
            if (instance_.bins[run_.bin].available >= instance_.min_repeat) {
                extend(0, 0, instance_.max_pieces);
            }
        }
        return has_too_many() ? std::nullopt : std::optional{std::move(patterns_)};
    }

private:
    [[nodiscard]] bool has_too_many() const { return patterns_.size() > most_ || steps_left_ < 0; }

    void extend(std::size_t first, Size fill, Count pieces_left) {
        const Bin& bin = instance_.bins[run_.bin];
        --steps_left_;
        if (fill > 0 && fill >= bin.min_fill) {
            patterns_.push_back(run_);
        }
        for (std::size_t item = first; item < instance_.items.size(); ++item) {
            const Size size = instance_.items[item].size;
            const Count most = std::min(
                {everything_.most_in_pattern(item, instance_.min_repeat), pieces_left, (bin.capacity - fill) / size});
            for (Count count = most; count > 0 && std::ssize(run_.layout) < instance_.max_distinct && !has_too_many();
                 --count) {
                run_.layout.push_back({static_cast<int>(item), count});
                extend(item + 1, fill + count * size, pieces_left - count);
                run_.layout.pop_back();
            }
        }
    }

    const Instance& instance_;
    Remainder everything_;
    std::size_t most_;
    Count steps_left_;
    Run run_{};
    Solution patterns_{};
};

}  // namespace

std::optional<Solution> all_patterns(const Instance& instance, std::size_t most) {
    return PatternLister{instance, most}.list();
}

}  // namespace cutplan::solver

#include "core/solver/pattern/all_patterns.hpp"

#include "core/solver/pattern/remainder.hpp"

namespace cutplan::solver {
namespace {

class CompleteLister {
public:
    CompleteLister(const Instance& instance, std::size_t most)
        : instance_{instance}, everything_{instance}, most_{most}, steps_left_{20 * static_cast<Count>(most)} {}

    std::optional<Solution> list() && {
        for (; run_.bin < std::ssize(instance_.bins); ++run_.bin) {
            if (instance_.bins[run_.bin].available >= instance_.min_repeat) {
                extend(0, Room::of(instance_, run_.bin));
            }
        }
        return has_too_many() ? std::nullopt : std::optional{std::move(patterns_)};
    }

private:
    [[nodiscard]] bool has_too_many() const { return patterns_.size() > most_ || steps_left_ < 0; }

    void extend(std::size_t first, const Room& room) {
        --steps_left_;
        Work work = 0;
        const Fit fit =
            !run_.layout.empty() && room.keeps_limits() ? room.nests(run_.layout, instance_.items, work) : Fit::no;
        steps_left_ = fit == Fit::unsure ? -1 : steps_left_ - work / Work{500};
        if (fit == Fit::yes) {
            patterns_.push_back(run_);
        }
        for (std::size_t item = first; item < instance_.items.size(); ++item) {
            const Count wanted = everything_.most_in_pattern(item, instance_.min_repeat);
            for (Count count = room.most_of(instance_.items[item], wanted); count > 0 && !has_too_many(); --count) {
                run_.layout.push_back({static_cast<int>(item), count});
                extend(item + 1, room.with(instance_.items[item], count));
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
    return CompleteLister{instance, most}.list();
}

}  // namespace cutplan::solver

#include "core/solver/sequence/cutting_order.hpp"

#include <algorithm>

#include "core/solver/sequence/stacks.hpp"

namespace cutplan::solver {
namespace {

/// Moves runs to the front, one demand at a time.
class UrgentFirst {
public:
    UrgentFirst(const Instance& instance, const Solution& sequence)
        : sequence_{sequence}, owed_(instance.items.size()), runs_(instance.items.size()), placed_(sequence.size()) {
        for (std::size_t run = 0; run < sequence.size(); ++run) {
            for (const Entry& entry : sequence[run].layout) {
                runs_[entry.item].push_back(run);
            }
        }
    }

    void finish(const Layout& demand) {
        for (const Entry& entry : demand) {
            owed_[entry.item] += entry.count;
        }
        const auto first = std::ssize(front_);
        for (const Entry& entry : demand) {
            while (owed_[entry.item] > 0 && place_best_for(entry.item)) {
            }
        }
        // Among themselves they keep their order, which has few open stacks.
        std::sort(front_.begin() + first, front_.end());
    }

    [[nodiscard]] Solution result() const {
        Solution ordered;
        for (const std::size_t run : front_) {
            ordered.push_back(sequence_[run]);
        }
        for (std::size_t run = 0; run < sequence_.size(); ++run) {
            if (!placed_[run]) {
                ordered.push_back(sequence_[run]);
            }
        }
        return ordered;
    }

private:
    [[nodiscard]] double owed_pieces_for_each_stock(const Run& run) const {
        Count pieces = 0;
        for (const Entry& entry : run.layout) {
            pieces += std::clamp<Count>(owed_[entry.item], 0, entry.count * run.repeat);
        }
        return static_cast<double>(pieces) / static_cast<double>(run.repeat);
    }

    bool place_best_for(int item) {
        double best_gain = 0;
        std::size_t best = 0;
        for (const std::size_t run : runs_[item]) {
            const double gain = placed_[run] ? 0 : owed_pieces_for_each_stock(sequence_[run]);
            if (gain > best_gain) {
                best_gain = gain;
                best = run;
            }
        }
        if (best_gain == 0) {
            return false;
        }
        placed_[best] = true;
        front_.push_back(best);
        for (const Entry& entry : sequence_[best].layout) {
            owed_[entry.item] -= entry.count * sequence_[best].repeat;
        }
        return true;
    }

    const Solution& sequence_;
    std::vector<Count> owed_;
    std::vector<std::vector<std::size_t>> runs_;
    std::vector<bool> placed_;
    std::vector<std::size_t> front_;
};

Solution most_urgent_first(const Instance& instance, const Solution& sequence, const std::vector<Layout>& by_urgency,
                           std::size_t tiers) {
    UrgentFirst order{instance, sequence};
    for (std::size_t tier = 0; tier < tiers; ++tier) {
        order.finish(by_urgency[tier]);
    }
    return order.result();
}

}  // namespace

Solution cutting_order(const Instance& instance, const Solution& solution, const std::vector<Layout>& by_urgency) {
    Solution sequence = order_for_few_stacks(instance, solution);
    // The least urgent demand ends with the plan, whatever the order.
    for (std::size_t tiers = by_urgency.empty() ? 0 : by_urgency.size() - 1; tiers > 0; tiers /= 2) {
        Solution urgent = most_urgent_first(instance, sequence, by_urgency, tiers);
        if (peak_stacks(instance, urgent) <= instance.max_open_stacks) {
            return urgent;
        }
    }
    return sequence;
}

}  // namespace cutplan::solver

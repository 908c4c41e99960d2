#include "core/solver/counted_stock.hpp"

#include <algorithm>

#include "core/solver/base/tuning.hpp"
#include "core/solver/least_stock/greedy/greedy.hpp"
#include "core/solver/pattern/excerpt.hpp"
#include "core/solver/pattern/rules.hpp"
#include "core/solver/sequence/stacks.hpp"

namespace cutplan::solver {
namespace {

class StockMover {
public:
    StockMover(const Instance& instance, const Solution& solution, bool may_split)
        : instance_{instance}, may_split_{may_split && instance.setup_price == 0}, left_{instance} {
        for (const Run& run : solution) {
            left_.most_stock[run.bin] -= run.repeat;
        }
        for (int bin = 0; bin < std::ssize(instance.bins); ++bin) {
            if (!is_endless(left_.most_stock[bin]) && left_.most_stock[bin] > 0) {
                counted_.push_back(bin);
            }
        }
    }

    void place(Run run) {
        if (is_endless(instance_.bins[run.bin].available) && !counted_.empty()) {
            move_repeats(run);
            while (may_split_ && instance_.min_repeat == 1 && run.repeat > 0 && !budget_.exhausted() &&
                   spread_one(run)) {
                --run.repeat;
            }
        }
        if (run.repeat > 0) {
            placed_.push_back(std::move(run));
        }
    }

    Solution result() && { return joined_in_order(std::move(placed_)); }

private:
    [[nodiscard]] Price net_price(int bin, const Layout& layout) const {
        return instance_.bins[bin].price - instance_.bins[bin].credit_at(fill_of(instance_, layout));
    }

    void book(Run run) {
        left_.most_stock[run.bin] -= run.repeat;
        placed_.push_back(std::move(run));
    }

    void move_repeats(Run& run) {
        const Price price = net_price(run.bin, run.layout);
        for (const int bin : counted_) {
            const Count left = left_.most_stock[bin];
            const Count most = may_split_ ? std::min(left, run.repeat - instance_.min_repeat) : 0;
            const Count moved = left >= run.repeat ? run.repeat : most;
            if (moved >= instance_.min_repeat && instance_.bins[bin].price <= instance_.bins[run.bin].price &&
                net_price(bin, run.layout) <= price && can_cut(instance_, bin, run.layout)) {
                book({bin, run.layout, moved});
                run.repeat -= moved;
            }
        }
    }

    /// Cuts one repeat's pieces from several counted ones, such as two halves for a whole.
    bool spread_one(const Run& run) {
        for (const Entry& entry : run.layout) {
            left_.need[entry.item] = left_.allowed[entry.item] = entry.count;
        }
        const Excerpt pieces{instance_, left_, items_of({run}), counted_};
        budget_.spend(Work{5 * std::ssize(instance_.items) + 100 * std::ssize(counted_)});
        const Solution runs = finish_greedily(pieces.instance(), Remainder{pieces.instance()}, {.steps = 100}, budget_);
        const Score score = score_of(pieces.instance(), runs);
        if (score.missing > 0 || score.price > net_price(run.bin, run.layout)) {
            return false;
        }
        for (Run& part : pieces.outward(runs)) {
            book(std::move(part));
        }
        return true;
    }

    const Instance& instance_;
    bool may_split_;
    Remainder left_;
    std::vector<int> counted_;
    Budget budget_{tuning.counted_stock_work};
    Solution placed_;
};

}  // namespace

Solution on_counted_stock(const Instance& instance, Solution solution, bool may_split) {
    StockMover mover{instance, solution, may_split};
    for (Run& run : solution) {
        mover.place(std::move(run));
    }
    return std::move(mover).result();
}

}  // namespace cutplan::solver

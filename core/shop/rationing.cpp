#include <algorithm>

#include "core/shop/allotment.hpp"
#include "core/shop/supply.hpp"

namespace cutplan {
namespace {

/// Bounds on the search. What they leave out is planned from the stock that is left after the release.
constexpr int most_short_lines = 12;
constexpr int most_quick_plans = 24;

/// Whether nothing is planned for an order behind one that lacks stock.
bool respects_urgency(const std::vector<Want>& wants, const Allotment& allotment) {
    const OrderRecord* first_short = nullptr;
    for (std::size_t place = 0; place < wants.size(); ++place) {
        if (first_short != nullptr && wants[place].order != first_short && allotment.planned[place] > 0) {
            return false;
        }
        const std::optional<Block>& block = allotment.blocks[place];
        if (first_short == nullptr && block && block->reason == Reason::out_of_stock) {
            first_short = wants[place].order;
        }
    }
    return true;
}

/// The largest number up to `most` that `holds` takes, given that it takes 0.
template <typename Test>
Count largest_that(Count most, const Test& holds) {
    Count least = 0;
    while (least < most) {
        const Count middle = most - (most - least) / 2;
        if (holds(middle)) {
            least = middle;
        } else {
            most = middle - 1;
        }
    }
    return least;
}

/// Grants each want in turn as many pieces as the stock holds beside all that is granted already. The pieces are
/// planned together, so a less urgent one still fills the rest that a more urgent one leaves.
class Rationing {
public:
    Rationing(const Workbench& bench, const std::vector<Want>& wants, const std::vector<Stock>& stock)
        : bench_{bench}, wants_{wants}, stock_{stock}, granted_(wants.size()) {}

    std::optional<Allotment> run() {
        std::vector<std::size_t> waiting(wants_.size());
        std::generate(waiting.begin(), waiting.end(), [next = std::size_t{0}]() mutable { return next++; });
        for (int short_lines = 0; short_lines < most_short_lines && !waiting.empty(); ++short_lines) {
            grant_up_to_shortage(waiting);
        }
        if (!best_ || best_->plans.empty()) {
            return std::nullopt;
        }
        Allotment allotment = allot(bench_.task, wants_, granted_, stock_, bench_.plan_well);
        if (allotment.is_short_of_stock() || allotment.plans.empty()) {
            allotment = std::move(*best_);
        }
        for (std::size_t place = 0; place < wants_.size(); ++place) {
            if (granted_[place] < wants_[place].quantity) {
                allotment.blocks[place] = Block{Reason::out_of_stock};
            }
        }
        return allotment;
    }

private:
    /// Grants whole lines from the front, and part of the first that does not fit. No longer line fits after that.
    void grant_up_to_shortage(std::vector<std::size_t>& waiting) {
        const Count whole = largest_that(std::ssize(waiting), [&](Count count) {
            std::vector<Count> trial = granted_;
            std::for_each_n(waiting.begin(), count, [&](std::size_t place) { trial[place] = wants_[place].quantity; });
            return try_grant(trial);
        });
        waiting.erase(waiting.begin(), waiting.begin() + whole);
        if (waiting.empty()) {
            return;
        }
        const Want& short_want = wants_[waiting.front()];
        largest_that(short_want.quantity - 1, [&](Count pieces) {
            std::vector<Count> trial = granted_;
            trial[waiting.front()] = pieces;
            return try_grant(trial);
        });
        std::erase_if(waiting, [&](std::size_t place) {
            return wants_[place].wanted().length >= short_want.wanted().length &&
                   wants_[place].machines == short_want.machines;
        });
    }

    bool try_grant(const std::vector<Count>& trial) {
        Wide length = 0;
        for (std::size_t place = 0; place < wants_.size(); ++place) {
            length += Wide{wants_[place].wanted().length.nm()} * trial[place];
        }
        if (*bench_.task.stop || length > length_left(stock_).value_or(length)) {
            return false;
        }
        Allotment allotment = allot(bench_.task, wants_, trial, stock_, plan_at_once);
        const auto is_blocked = [](const std::optional<Block>& block) { return block.has_value(); };
        if (std::any_of(allotment.blocks.begin(), allotment.blocks.end(), is_blocked) &&
            ++quick_plans_ <= most_quick_plans) {
            allotment = allot(bench_.task, wants_, trial, stock_, bench_.plan_quickly);
        }
        if (allotment.is_short_of_stock()) {
            return false;
        }
        granted_ = trial;
        best_ = std::move(allotment);
        return true;
    }

    const Workbench& bench_;
    const std::vector<Want>& wants_;
    const std::vector<Stock>& stock_;
    std::vector<Count> granted_;
    /// Of `granted_`.
    std::optional<Allotment> best_;
    int quick_plans_ = 0;
};

}  // namespace

Allotment allot_by_urgency(const Workbench& bench, const std::vector<Want>& wants, const std::vector<Stock>& stock) {
    std::vector<Count> all(wants.size());
    std::transform(wants.begin(), wants.end(), all.begin(), [](const Want& want) { return want.quantity; });
    Allotment pooled = allot(bench.task, wants, all, stock, bench.plan_well);
    if (respects_urgency(wants, pooled)) {
        return pooled;
    }
    // Under max_waste or min_repeat, pieces may be cuttable only together; then the pooled plan is all there is.
    return Rationing{bench, wants, stock}.run().value_or(std::move(pooled));
}

}  // namespace cutplan

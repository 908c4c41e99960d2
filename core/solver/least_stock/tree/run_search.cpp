#include "core/solver/least_stock/tree/run_search.hpp"

#include <cmath>

#include "core/solver/least_stock/lp/simplex.hpp"

namespace cutplan::solver {
namespace {

/// With fewer runs to choose, trying them all is quicker than a linear program.
constexpr Count fewest_runs_for_new_duals = 4;

Count count_up_to(double value) {
    return static_cast<Count>(std::min(value + 1e-6, static_cast<double>(unlimited)));
}

}  // namespace

RunSearch::RunSearch(const Instance& instance, Solution patterns, Price bound)
    : instance_{instance},
      patterns_{std::move(patterns)},
      bound_{bound},
      capacity_{largest_capacity(instance)},
      master_{instance, Goal::price, std::make_unique<DenseSimplex>()},
      remainder_{instance, Remainder::Surplus::to_save_patterns} {
    for (const Run& pattern : patterns_) {
        Counts& counts = counts_.emplace_back();
        for (const Entry& entry : pattern.layout) {
            counts[entry.item] = entry.count;
        }
        cheapest_ = std::min(cheapest_, instance.bins[pattern.bin].price);
        dearest_ = std::max(dearest_, instance.bins[pattern.bin].price);
    }
}

bool RunSearch::search(Count most_runs, Price most_price, const Found& found, Budget& budget) {
    most_price_ = most_price;
    found_ = &found;
    budget_ = &budget;
    choices_.assign(static_cast<std::size_t>(most_runs) + 1, {});
    for (std::size_t pattern = 0; pattern < patterns_.size(); ++pattern) {
        choices_.front().push_back({pattern});
    }
    descend({.runs_left = most_runs, .repeat = unlimited / (most_runs + 1)}, {});
    return most_price_ < bound_ || !budget.exhausted();
}

bool RunSearch::is_complete() const {
    return std::ranges::all_of(remainder_.need, [](Count need) { return need <= 0; });
}

Price RunSearch::price_to_come(const Duals& duals) const {
    double gain = 0;
    double loss = 0;
    for (std::size_t item = 0; item < remainder_.need.size(); ++item) {
        const double dual = duals.items[item];
        gain += std::max(dual, 0.0) * static_cast<double>(std::max<Count>(remainder_.need[item], 0));
        loss -= std::min(dual, 0.0) * static_cast<double>(remainder_.allowed[item]);
    }
    for (std::size_t bin = 0; bin < remainder_.most_stock.size(); ++bin) {
        loss += duals.premiums[bin] * static_cast<double>(remainder_.most_stock[bin]);
    }
    return gain - loss - 10 * rounding_margin * (gain + loss);
}

/// The least stock still to cut, by its price and by material.
Count RunSearch::stock_to_come(Price price) const {
    double material = 0;
    for (std::size_t item = 0; item < remainder_.need.size(); ++item) {
        material += static_cast<double>(instance_.items[item].size) *
                    static_cast<double>(std::max<Count>(remainder_.need[item], 0));
    }
    const double stock = std::max(material / static_cast<double>(capacity_), dearest_ > 0 ? price / dearest_ : 0);
    return count_up_to(stock * (1 - rounding_margin) + 1 - 2e-6);
}

/// The next run repeats most, and the one that holds the scarcest item no more often than that item allows.
Count RunSearch::fewest_repeats(const Position& position, Count stock) const {
    Count scarcest = stock;
    for (std::size_t item = 0; item < remainder_.need.size(); ++item) {
        if (remainder_.need[item] > 0) {
            scarcest = std::min(scarcest, remainder_.allowed[item]);
        }
    }
    if (scarcest < std::min(instance_.min_repeat, stock) || (position.runs_left == 1 && scarcest < stock)) {
        return unlimited;
    }
    const Count others = position.runs_left > 1 ? divide_up(stock - scarcest, position.runs_left - 1) : 0;
    return std::max({instance_.min_repeat, divide_up(stock, position.runs_left), others});
}

/// A quick test that spares most last runs a look at the patterns.
bool RunSearch::one_run_may_finish(const Position& position, Count stock) const {
    const Count affordable = cheapest_ > 0 ? count_up_to((most_price_ - position.spent) / cheapest_) : unlimited;
    const Count most = std::min(position.repeat, affordable);
    constexpr Count most_tried = 16;
    for (Count repeat = stock; repeat <= most; ++repeat) {
        Size space = capacity_;
        for (std::size_t item = 0; item < remainder_.need.size() && space >= 0; ++item) {
            const Count count = divide_up(std::max<Count>(remainder_.need[item], 0), repeat);
            const bool fits =
                count * repeat <= remainder_.allowed[item] && WideSize{instance_.items[item].size} * count <= space;
            space = fits ? space - count * instance_.items[item].size : -1;
        }
        if (space >= 0 || repeat == stock + most_tried) {
            return true;
        }
    }
    return false;
}

/// False if the relaxation shows that the stock cannot cut the remainder.
bool RunSearch::refresh(Duals& duals) {
    master_.solve(remainder_, {}, {}, *budget_);
    const Appraisal& appraisal = master_.best_appraisal();
    if (appraisal.items.empty()) {
        return true;
    }
    const Cover cover = cheapest_cover(instance_, remainder_, appraisal);
    for (std::size_t item = 0; item < appraisal.items.size(); ++item) {
        duals.items[item] = appraisal.items[item] * cover.rate;
    }
    for (std::size_t bin = 0; bin < appraisal.bins.size(); ++bin) {
        const double premium = appraisal.bins[bin] * cover.rate - instance_.bins[bin].price;
        duals.premiums[bin] = is_endless(remainder_.most_stock[bin]) ? 0 : std::max(premium, 0.0);
    }
    return std::isfinite(cover.price);
}

/// Keeps those of the parent's choices that can still run.
void RunSearch::list_choices(const Position& position, const Duals& duals, double slack) {
    const std::size_t items = remainder_.need.size();
    Counts most{};
    for (std::size_t item = 0; item < items; ++item) {
        most[item] = remainder_.most_in_pattern(item, instance_.min_repeat);
    }
    std::vector<Choice>& choices = choices_[path_.size() + 1];
    choices.clear();
    for (const Choice& inherited : choices_[path_.size()]) {
        const Counts& counts = counts_[inherited.pattern];
        const auto bin = static_cast<std::size_t>(patterns_[inherited.pattern].bin);
        double loss = instance_.bins[bin].price + duals.premiums[bin];
        bool suits = true;
        for (std::size_t item = 0; item < items; ++item) {
            loss -= duals.items[item] * static_cast<double>(counts[item]);
            suits &= counts[item] <= most[item];
        }
        if (!suits || loss * static_cast<double>(instance_.min_repeat) > slack) {
            continue;
        }
        Count repeats =
            std::min(position.repeat - (inherited.pattern < position.pattern ? 1 : 0),
                     std::min(remainder_.most_stock[bin], loss > 0 ? count_up_to(slack / loss) : unlimited));
        Count useful = 0;
        for (const Entry& entry : patterns_[inherited.pattern].layout) {
            repeats = std::min(repeats, remainder_.allowed[entry.item] / entry.count);
            useful = std::max(useful, divide_up(remainder_.need[entry.item], entry.count));
        }
        if (useful > 0 && repeats >= instance_.min_repeat) {
            choices.push_back({inherited.pattern, loss, std::min(repeats, std::max(useful, instance_.min_repeat))});
        }
    }
    budget_->spend(Work{60 + 7 * std::ssize(choices_[path_.size()]) + 10 * std::ssize(choices)});
}

void RunSearch::descend(const Position& position, const Duals& inherited) {
    Duals duals = inherited;
    Count fewest = 0;
    double slack = 0;
    const auto is_hopeful = [&] {
        const Price price = price_to_come(duals);
        slack = most_price_ - position.spent - price;
        fewest =
            slack < 0 ? unlimited : fewest_repeats(position, stock_to_come(std::max(price, bound_ - position.spent)));
        return fewest <= position.repeat;
    };
    if (!is_hopeful() || (position.runs_left == 1 && !one_run_may_finish(position, fewest))) {
        return;
    }
    if ((path_.empty() || position.runs_left >= fewest_runs_for_new_duals) && !(refresh(duals) && is_hopeful())) {
        return;
    }
    list_choices(position, duals, slack);
    for (const Choice& choice : choices_[path_.size() + 1]) {
        for (Count repeat = choice.most_repeats; repeat >= fewest && !is_over(); --repeat) {
            try_run(position, choice.pattern, repeat, duals);
        }
    }
}

void RunSearch::try_run(const Position& position, std::size_t pattern, Count repeat, const Duals& duals) {
    budget_->spend(30);
    const Price spent = position.spent + instance_.bins[patterns_[pattern].bin].price * static_cast<double>(repeat);
    count(pattern, repeat);
    path_.emplace_back(pattern, repeat);
    if (!is_complete()) {
        if (position.runs_left > 1) {
            descend({position.runs_left - 1, repeat, pattern + 1, spent}, duals);
        }
    } else if (spent <= most_price_) {
        budget_->spend(2000);
        most_price_ = (*found_)(chosen_runs());
    }
    path_.pop_back();
    count(pattern, -repeat);
}

void RunSearch::count(std::size_t pattern, Count repeat) {
    for (const Entry& entry : patterns_[pattern].layout) {
        remainder_.need[entry.item] -= entry.count * repeat;
        remainder_.allowed[entry.item] -= entry.count * repeat;
    }
    remainder_.most_stock[patterns_[pattern].bin] -= repeat;
}

Solution RunSearch::chosen_runs() const {
    Solution runs;
    for (const auto& [pattern, repeat] : path_) {
        runs.push_back({patterns_[pattern].bin, patterns_[pattern].layout, repeat});
    }
    return runs;
}

}  // namespace cutplan::solver

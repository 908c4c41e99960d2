#include "core/solver/least_stock/lp/master.hpp"

#include <cmath>

#include "core/solver/base/solution.hpp"

namespace cutplan::solver {
namespace {

/// Brings the dearest bin to a cost of 1.
double price_scale_for(const Instance& instance, Goal goal) {
    Price dearest = 1;
    for (const Bin& bin : instance.bins) {
        dearest = std::max(dearest, bin.price);
    }
    return goal == Goal::missing ? 0 : 1 / dearest;
}

constexpr double cost_of_failing = 1e3;
constexpr double weight_of_least = 100;

double cost_of_missing(const Instance& instance, Goal goal, std::size_t item) {
    const double share_of_longest = piece_length(instance, item) / piece_length(instance, 0);
    switch (goal) {
        case Goal::missing:
            return share_of_longest;
        case Goal::partial_price:
            return 1e5 * share_of_longest;
        case Goal::price:
            break;
    }
    return cost_of_failing;
}

int stock_rows(const Instance& instance) {
    return counts_stock(instance) ? static_cast<int>(instance.bins.size()) : 0;
}

/// Where some of the demand is given up, the pieces below an item's least have columns of their own.
int least_columns(const Instance& instance, Goal goal) {
    const bool has_tolerance = std::ranges::any_of(instance.items, [](const Item& item) { return item.tolerance > 0; });
    return goal != Goal::price && has_tolerance ? static_cast<int>(instance.items.size()) : 0;
}

double worth_of(const Layout& layout, const std::vector<double>& worth) {
    double sum = 0;
    for (const Entry& entry : layout) {
        sum += worth[entry.item] * static_cast<double>(entry.count);
    }
    return sum;
}

}  // namespace

Master::Master(const Instance& instance, Goal goal, std::unique_ptr<LinearProgram> program)
    : instance_{instance},
      goal_{goal},
      counts_stock_{counts_stock(instance)},
      price_scale_{price_scale_for(instance, goal)},
      program_{std::move(program)},
      pool_{instance, *program_,
            static_cast<int>(instance.items.size()) + stock_rows(instance) + least_columns(instance, goal),
            price_scale_},
      pricer_{instance},
      rules_{instance, goal != Goal::price},
      stock_used_(instance.bins.size()) {
    const auto items = static_cast<int>(instance.items.size());
    program_->add_rows(items + stock_rows(instance));
    // Each row has a column of its own that meets it: a missing piece, or a stock that is paid for and left whole.
    // Under `min_fill` the latter is a failure too, so that the rests are spread over a whole number of stock.
    const double cost_of_whole = has_min_fill(instance) ? cost_of_failing : 0;
    for (int row = 0; row < items + stock_rows(instance); ++row) {
        const LinearProgram::Coefficient own{row, 1};
        program_->add_column(row < items ? cost_of_missing(instance, goal, row)
                                         : cost_of_whole + instance.bins[row - items].price * price_scale_,
                             {&own, 1});
    }
    for (int item = 0; item < least_columns(instance, goal); ++item) {
        const LinearProgram::Coefficient own{item, 1};
        program_->set_column_limit(item, static_cast<double>(instance.items[item].tolerance));
        program_->add_column(weight_of_least * cost_of_missing(instance, goal, item), {&own, 1});
    }
}

void Master::add_patterns(const Solution& solution) {
    for (const Run& run : solution) {
        pool_.add(run.bin, run.layout);
    }
}

Master::Answer Master::solve(const Remainder& remainder, const Solution& ceilings, const Request& request,
                             Budget& budget) {
    const auto rounded = [&](double bound) { return request.step > 0 ? round_up(bound, request.step) : bound; };
    const Price spent = goal_ == Goal::missing ? 0 : stock_price(instance_, remainder.runs);
    Answer answer{.bound = request.bound};
    double best_own_bound = -LinearProgram::infinity;
    best_appraisal_.items.clear();
    for (bool first = true;; first = false) {
        const std::size_t columns_before = columns().size();
        pool_.forget_unused();
        if (first || columns().size() != columns_before) {
            restrict_to(remainder, ceilings);
            budget.spend(Work{500 + 12 * std::ssize(columns()) + 40 * std::ssize(remainder.runs)});
        }
        answer.solved = program_->solve(budget, optimum_);
        if (!answer.solved) {
            return answer;
        }
        const double value = spent + read_optimum(answer);
        const bool value_is_real = goal_ == Goal::missing || !answer.falls_short;
        if (request.step > 0 && value_is_real && value <= answer.bound + 1e-7 * request.step) {
            return answer;
        }
        Appraisal appraisal;
        const bool grown = generate(remainder, !ceilings.empty(), appraisal, budget);
        if (const double bound = spent + bound_from(remainder, appraisal, request.missing_allowed);
            bound > best_own_bound) {
            best_own_bound = bound;
            best_appraisal_ = std::move(appraisal);
            answer.bound = std::max(answer.bound, rounded(bound));
        }
        if (!grown || answer.bound >= request.cutoff) {
            return answer;
        }
    }
}

void Master::restrict_to(const Remainder& remainder, const Solution& ceilings) {
    const bool may_cut_too_much = pieces_can_be_dropped(instance_);
    const auto items = static_cast<int>(instance_.items.size());
    rules_.follow(remainder);
    for (int item = 0; item < items; ++item) {
        program_->set_row_range(item, static_cast<double>(rules_.fewest_pieces(item)),
                                as_limit(may_cut_too_much ? unlimited : remainder.allowed[item]));
    }
    for (int bin = 0; counts_stock_ && bin < std::ssize(instance_.bins); ++bin) {
        program_->set_row_range(items + bin, static_cast<double>(std::max<Count>(remainder.fewest_stock[bin], 0)),
                                as_limit(remainder.most_stock[bin]));
    }
    pool_.restrict_to(rules_, ceilings);
}

double Master::read_optimum(Answer& answer) {
    pool_.note_values(optimum_.values);
    const std::size_t items = instance_.items.size();
    double missing = 0;
    answer.falls_short = false;
    const std::size_t first_least = least_columns(instance_, goal_) > 0 ? items + stock_rows(instance_) : 0;
    for (std::size_t item = 0; item < items; ++item) {
        const double uncut = optimum_.values[item] + (first_least > 0 ? optimum_.values[first_least + item] : 0);
        missing += uncut * piece_length(instance_, item);
        answer.falls_short = answer.falls_short || uncut > 1e-6;
    }
    for (std::size_t bin = 0; bin < stock_used_.size(); ++bin) {
        stock_used_[bin] = counts_stock_ ? optimum_.values[items + bin] : 0;
        answer.falls_short = answer.falls_short || (stock_used_[bin] > 1e-6 && has_min_fill(instance_));
    }
    for (const Column& column : columns()) {
        stock_used_[column.bin] += column.value;
    }
    Price price = 0;
    for (std::size_t bin = 0; bin < stock_used_.size(); ++bin) {
        price += stock_used_[bin] * instance_.bins[bin].price;
    }
    return goal_ == Goal::missing ? missing : price;
}

std::vector<double> Master::item_duals(const Remainder& remainder) const {
    const bool may_cut_too_much = pieces_can_be_dropped(instance_);
    std::vector<double> duals(instance_.items.size());
    for (std::size_t item = 0; item < duals.size(); ++item) {
        const bool has_no_upper_limit = may_cut_too_much || is_endless(remainder.allowed[item]);
        const double dual = optimum_.duals[item];
        duals[item] = std::abs(dual) < 1e-14 || (dual < 0 && has_no_upper_limit) ? 0 : dual;
    }
    return duals;
}

/// The worth above which a pattern improves the program.
double Master::threshold(std::size_t bin) const {
    const double dual = counts_stock_ ? optimum_.duals[instance_.items.size() + bin] : 0;
    return instance_.bins[bin].price * price_scale_ - dual;
}

/// Adds the patterns of a bin that improve the program; false if there is none.
bool Master::price_bin(std::size_t bin, bool has_ceilings, Appraisal& appraisal, Budget& budget) {
    const Pricer::Excluded is_capped = [&](int of_bin, const Layout& layout) {
        const Column* column = has_ceilings ? pool_.find(of_bin, layout) : nullptr;
        return column != nullptr && !is_endless(column->limit);
    };
    const std::size_t wanted = 1 + (4 + instance_.items.size() / 8) / instance_.bins.size();
    const double least = threshold(bin);
    const Pricer::Result found = pricer_.best_patterns(static_cast<int>(bin), least, wanted, is_capped, budget);
    appraisal.bins[bin] = std::max(appraisal.bins[bin], found.most_worth);
    bool grown = false;
    for (const Layout& layout : found.layouts) {
        if (worth_of(layout, appraisal.items) > least + 1e-9 * (1 + std::abs(least))) {
            grown = pool_.add(static_cast<int>(bin), layout) || grown;
        }
    }
    return grown;
}

/// Values the items by the duals and prices every bin; false if no pattern was added.
bool Master::generate(const Remainder& remainder, bool has_ceilings, Appraisal& appraisal, Budget& budget) {
    appraisal.items = item_duals(remainder);
    for (std::size_t bin = 0; bin < instance_.bins.size(); ++bin) {
        appraisal.bins.push_back(threshold(bin));
    }
    bool grown = false;
    for (const RepeatRules::Limits& limits : rules_.limits()) {
        pricer_.set_items(appraisal.items, limits.most);
        budget.spend(Work{1000 + 60 * std::ssize(instance_.items)});
        for (std::size_t bin = 0; bin < instance_.bins.size(); ++bin) {
            if (remainder.most_stock[bin] >= limits.repeat) {
                grown = price_bin(bin, has_ceilings, appraisal, budget) || grown;
            }
        }
    }
    budget.spend(Work{3 * std::ssize(columns())});
    return grown;
}

/// The pricer does not see the patterns that have a ceiling.
void Master::allow_for_ceilings(Appraisal& appraisal) const {
    for (const Column& column : columns()) {
        if (column.limit > 0 && !is_endless(column.limit)) {
            const double beyond = worth_of(column.layout, appraisal.items) - appraisal.bins[column.bin];
            appraisal.wanted -= std::max(beyond, 0.0) * static_cast<double>(column.limit);
        }
    }
}

double Master::bound_from(const Remainder& remainder, Appraisal& appraisal, double missing_allowed) const {
    double most_per_length = 0;
    double most_useful_stock = 0;
    for (std::size_t item = 0; item < appraisal.items.size(); ++item) {
        const double worth = appraisal.items[item];
        const Count need = rules_.fewest_pieces(item);
        const double term = worth * static_cast<double>(worth < 0 ? remainder.allowed[item] : need);
        appraisal.wanted += term - rounding_margin * std::abs(term);
        most_per_length = std::max(most_per_length, need > 0 ? worth / piece_length(instance_, item) : 0);
        most_useful_stock += static_cast<double>(need) * static_cast<double>(instance_.min_repeat);
    }
    allow_for_ceilings(appraisal);
    if (goal_ != Goal::missing) {
        appraisal.wanted -= most_per_length * missing_allowed * (1 + rounding_margin);
        return cheapest_cover(instance_, remainder, appraisal).price;
    }
    double unheld = appraisal.wanted;
    for (std::size_t bin = 0; bin < appraisal.bins.size(); ++bin) {
        unheld -= std::max(appraisal.bins[bin], 0.0) *
                  std::min(static_cast<double>(remainder.most_stock[bin]), most_useful_stock);
    }
    return unheld > 0 && most_per_length > 0 ? unheld / most_per_length : 0;
}

}  // namespace cutplan::solver

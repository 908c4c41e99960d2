#include "core/solver/fewer_patterns/moves/working_plan.hpp"

#include <bit>
#include <functional>
#include <utility>

#include "core/solver/base/tuning.hpp"

namespace cutplan::solver {

WorkingPlan::WorkingPlan(const Instance& instance, const Solution& solution)
    : instance_{&instance},
      runs_with_(instance.items.size()),
      made_(instance.items.size()),
      used_(instance.bins.size()),
      freed_pieces_(instance.items.size()) {
    for (const Item& item : instance.items) {
        surplus_size_ -= WideSize{item.size} * item.demand;
        surplus_pieces_ -= item.demand;
    }
    for (const Run& run : solution) {
        add(run);
    }
}

Score WorkingPlan::score() const {
    return {.price = stock_price_ - credit_ + instance_->setup_price * static_cast<double>(runs_.size()),
            .patterns = std::ssize(runs_),
            .surplus = static_cast<double>(surplus_size_) - instance_->kerf * static_cast<double>(surplus_pieces_),
            .scrap = static_cast<double>(scrap_)};
}

void WorkingPlan::cut_out(const RunPlaces& places, const Valuation& valuation, Random& random, Part& part,
                          Budget& budget) {
    const auto free_stock = [this](int bin, Count count) {
        const auto found = std::find_if(freed_stock_.begin(), freed_stock_.end(),
                                        [bin](const Entry& entry) { return entry.item == bin; });
        (found == freed_stock_.end() ? freed_stock_.emplace_back(Entry{bin, 0}) : *found).count += count;
    };
    touched_.clear();
    freed_stock_.clear();
    Price price = 0;
    for (const int place : places) {
        const Run& run = runs_[place];
        for (const Entry& entry : run.layout) {
            if (freed_pieces_[entry.item] == 0) {
                touched_.push_back(entry.item);
            }
            freed_pieces_[entry.item] += entry.count * run.repeat;
        }
        free_stock(run.bin, run.repeat);
        budget.spend(Work{60 + 5 * std::ssize(run.layout)});
        price += instance_->bins[run.bin].price * static_cast<double>(run.repeat);
    }
    for (int other = 0; other < tuning.other_bins_to_offer && used_.size() > 1; ++other) {
        free_stock(random.below(static_cast<int>(used_.size())), 0);
    }
    std::sort(touched_.begin(), touched_.end());
    budget.spend(100 + 5 * std::ssize(touched_) * Work{std::bit_width(touched_.size())});

    valuation.begin(part);
    for (const int item : touched_) {
        const Count elsewhere = made_[item] - std::exchange(freed_pieces_[item], 0);
        if (const Item& wanted = instance_->items[item]; elsewhere < wanted.demand) {
            valuation.add_need(part, item, wanted.demand - elsewhere, wanted.most - elsewhere);
        }
    }
    for (const auto& [bin, freed] : freed_stock_) {
        if (const Count available = instance_->bins[bin].available - used_[bin] + freed; available > 0) {
            valuation.add_source(part, bin, available);
        }
    }
    part.allow(price);
}

void WorkingPlan::replace(RunPlaces& places, const Solution& added) {
    removed_.clear();
    std::sort(places.begin(), places.end(), std::greater<>{});
    for (const int place : places) {
        removed_.push_back(remove(place));
    }
    for (const Run& run : added) {
        add(run);
    }
}

void WorkingPlan::undo(const Solution& added) {
    for (const Run& run : added) {
        const int place = find(run);
        book(run, -run.repeat);
        runs_[place].repeat -= run.repeat;
        if (runs_[place].repeat == 0) {
            remove(place);
        }
    }
    for (const Run& run : removed_) {
        add(run);
    }
}

int WorkingPlan::find(const Run& run) const {
    for (const int place : runs_with_[run.layout.front().item]) {
        if (runs_[place].bin == run.bin && runs_[place].layout == run.layout) {
            return place;
        }
    }
    return -1;
}

void WorkingPlan::book(const Run& run, Count times) {
    Size fill = 0;
    for (const Entry& entry : run.layout) {
        made_[entry.item] += entry.count * times;
        surplus_pieces_ += entry.count * times;
        fill += instance_->items[entry.item].size * entry.count;
    }
    const Bin& bin = instance_->bins[run.bin];
    used_[run.bin] += times;
    stock_price_ += bin.price * static_cast<double>(times);
    credit_ += bin.credit_at(fill) * static_cast<double>(times);
    surplus_size_ += WideSize{fill} * times;
    scrap_ += bin.remnant_fill >= 0 && fill > bin.remnant_fill ? WideSize{bin.capacity - fill} * times : 0;
}

void WorkingPlan::add(const Run& run) {
    book(run, run.repeat);
    if (const int place = find(run); place >= 0) {
        runs_[place].repeat += run.repeat;
        return;
    }
    for (const Entry& entry : run.layout) {
        runs_with_[entry.item].push_back(static_cast<int>(runs_.size()));
    }
    runs_.push_back(run);
}

Run WorkingPlan::remove(int place) {
    Run run = std::move(runs_[place]);
    book(run, -run.repeat);
    for (const Entry& entry : run.layout) {
        std::erase(runs_with_[entry.item], place);
    }
    if (const int last = static_cast<int>(runs_.size()) - 1; place != last) {
        runs_[place] = std::move(runs_[last]);
        for (const Entry& entry : runs_[place].layout) {
            std::replace(runs_with_[entry.item].begin(), runs_with_[entry.item].end(), last, place);
        }
    }
    runs_.pop_back();
    return run;
}

}  // namespace cutplan::solver

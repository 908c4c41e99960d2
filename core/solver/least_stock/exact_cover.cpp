#include "core/solver/least_stock/exact_cover.hpp"

#include <algorithm>
#include <cmath>

#include "core/solver/base/tuning.hpp"
#include "core/solver/least_stock/greedy/greedy.hpp"
#include "core/solver/least_stock/greedy/incumbent.hpp"
#include "core/solver/least_stock/layers.hpp"
#include "core/solver/pattern/rules.hpp"

namespace cutplan::solver {
namespace {

/// Anneals runs of fixed repeats, by trades of pieces that leave what is cut of each item within its range.
class Trader {
public:
    Trader(const Instance& instance, Solution runs, Random& random)
        : instance_{instance},
          random_{random},
          empty_{Room::of(instance, runs.front().bin)},
          runs_{std::move(runs)},
          made_{production(instance, runs_)},
          runs_of_(instance.items.size()),
          rooms_(runs_.size(), empty_) {
        for (int run = 0; run < std::ssize(runs_); ++run) {
            for (const Entry& entry : runs_[run].layout) {
                runs_of_[entry.item].insert(runs_of_[entry.item].end(), entry.count, run);
            }
            look_at(run);
        }
    }

    /// The runs that may be cut, once that is all of them or the budget is spent.
    Solution anneal(Budget& budget) && {
        const double warmth = tuning.trading_warmth * static_cast<double>(empty_.space);
        while (!misfits_.empty() && !budget.exhausted()) {
            budget.spend(60);
            const int run = random_.chance(tuning.misfit_first_chance) ? misfits_[random_.below(misfits_.size())]
                                                                       : random_.below(static_cast<int>(runs_.size()));
            shifts_.clear();
            if (random_.chance(tuning.across_layers_chance) ? trade_across_layers(run) : trade_within_layer(run)) {
                settle(static_cast<Size>(warmth * random_.luck()), budget);
            }
        }
        std::erase_if(runs_, [&](const Run& run) { return !can_cut(instance_, run.bin, run.layout); });
        return std::move(runs_);
    }

private:
    /// So many more pieces of an item in a run's pattern.
    struct Shift {
        int run;
        int item;
        Count count;
    };

    [[nodiscard]] Size misfit_of(const Room& room) const {
        return room.misfit(static_cast<Size>(tuning.excess_misfit * static_cast<double>(empty_.space)) + 1);
    }

    void look_at(int run) {
        const bool was_misfit = misfit_of(rooms_[run]) > 0;
        rooms_[run] = room_after(instance_, empty_, runs_[run].layout);
        if (misfit_of(rooms_[run]) > 0 && (!was_misfit || std::ranges::find(misfits_, run) == misfits_.end())) {
            misfits_.push_back(run);
        } else if (was_misfit && misfit_of(rooms_[run]) == 0) {
            std::erase(misfits_, run);
        }
    }

    void hand_over(int from, int to, std::size_t entries) {
        const Layout& layout = runs_[from].layout;
        entries = std::min(entries, layout.size());
        for (std::size_t place = random_.below(layout.size()); entries-- > 0;
             place = (place + 1 + random_.below(layout.size() - 1)) % layout.size()) {
            const Count count = random_.chance(0.5) ? layout[place].count : 1;
            shifts_.push_back({from, layout[place].item, -count});
            shifts_.push_back({to, layout[place].item, count});
        }
    }

    bool trade_within_layer(int run) {
        const auto first = std::ranges::lower_bound(runs_, runs_[run].repeat, {}, &Run::repeat);
        const auto end = std::ranges::upper_bound(runs_, runs_[run].repeat, {}, &Run::repeat);
        const auto other = static_cast<int>(first - runs_.begin() + random_.below(end - first));
        hand_over(run, other, random_.chance(0.7) ? 1 : 2);
        hand_over(other, run, random_.chance(0.7) ? 1 : 2);
        return other != run;
    }

    /// Lets `other` take the place of the piece at `place` among an item's runs, which no later one of the trade can
    /// be.
    Count replace_piece(int item, std::size_t taken, std::size_t place, int other) {
        std::swap(runs_of_[item][taken], runs_of_[item][place]);
        const int run = runs_of_[item][taken];
        shifts_.push_back({run, item, -1});
        shifts_.push_back({run, other, 1});
        return runs_[run].repeat;
    }

    /// Two items change places in a few runs each, such as repeats of 5 and 7 for 6 and 6.
    bool trade_across_layers(int run) {
        const Layout& layout = runs_[run].layout;
        if (layout.empty()) {
            return false;
        }
        const int one = layout[random_.below(layout.size())].item;
        const int reach = 1 + random_.below(1 + random_.below(static_cast<int>(made_.size())) / 2);
        const int other = one + (random_.chance(0.5) ? reach : -reach);
        if (other < 0 || other >= std::ssize(made_)) {
            return false;
        }
        const std::vector<int>& ones = runs_of_[one];
        const std::vector<int>& others = runs_of_[other];
        Count owed = replace_piece(one, 0, std::ranges::find(ones, run) - ones.begin(), other);
        const std::size_t given = std::min(ones.size(), random_.between<std::size_t>(1, 3));
        for (std::size_t taken = 1; taken < given; ++taken) {
            owed += replace_piece(one, taken, random_.between(taken, ones.size() - 1), other);
        }
        for (std::size_t taken = 0; taken < others.size() && owed > 0; ++taken) {
            std::size_t place = random_.between(taken, others.size() - 1);
            for (std::size_t tries = std::min<std::size_t>(others.size(), 8);
                 tries > 0 && owed < 2 * instance_.min_repeat && runs_[others[place]].repeat != owed; --tries) {
                place = place + 1 < others.size() ? place + 1 : taken;
            }
            owed -= replace_piece(other, taken, place, one);
        }
        return owed == 0 || (may_make(one, made_[one] - owed) && may_make(other, made_[other] + owed));
    }

    [[nodiscard]] bool may_make(int item, Count pieces) const {
        return pieces >= instance_.items[item].demand && pieces <= instance_.items[item].most;
    }

    /// Makes the trade if it raises the misfit by no more than `allowed`.
    void settle(Size allowed, Budget& budget) {
        touched_.clear();
        for (const Shift& shift : shifts_) {
            auto found = std::ranges::find(touched_, shift.run, &std::pair<int, Size>::first);
            if (found == touched_.end()) {
                allowed += misfit_of(rooms_[shift.run]);
                found = touched_.insert(found, {shift.run, 0});
            }
            found->second += instance_.items[shift.item].size * shift.count;
        }
        // Most trades fail by their sizes alone, which is quick to see.
        Size misfit = 0;
        for (const auto& [run, added] : touched_) {
            misfit += Room{rooms_[run].space - added, empty_.most_rest}.misfit(0);
        }
        if (misfit > allowed) {
            return;
        }
        budget.spend(Work{60 * std::ssize(shifts_)});
        shift_layouts(1);
        for (const auto& [run, added] : touched_) {
            allowed -= misfit_of(room_after(instance_, empty_, runs_[run].layout));
        }
        if (allowed < 0) {
            shift_layouts(-1);
        } else {
            book_trade();
        }
    }

    void shift_layouts(Count sign) {
        for (const Shift& shift : shifts_) {
            add_pieces(runs_[shift.run].layout, shift.item, sign * shift.count);
        }
    }

    void book_trade() {
        for (const Shift& shift : shifts_) {
            std::vector<int>& runs = runs_of_[shift.item];
            made_[shift.item] += shift.count * runs_[shift.run].repeat;
            runs.insert(runs.end(), std::max<Count>(shift.count, 0), shift.run);
            for (Count count = shift.count; count < 0; ++count) {
                runs.erase(std::ranges::find(runs, shift.run));
            }
        }
        for (const auto& [run, added] : touched_) {
            look_at(run);
        }
    }

    const Instance& instance_;
    Random& random_;
    Room empty_;
    Solution runs_;
    std::vector<Count> made_;
    /// For each item, a run for each piece of it in that run's pattern.
    std::vector<std::vector<int>> runs_of_;
    std::vector<Room> rooms_;
    std::vector<int> misfits_;
    std::vector<Shift> shifts_;
    /// The runs of a trade, and the size that it adds to each.
    std::vector<std::pair<int, Size>> touched_;
};

}  // namespace

Solution cover_exactly(const Instance& instance, Random& random, Budget& budget) {
    Count pieces = 0;
    for (const Item& item : instance.items) {
        pieces += divide_up(item.demand, instance.min_repeat);
    }
    const std::vector<int> bins = bins_by_rate(instance, Remainder{instance});
    Incumbent best{instance};
    if (pieces > tuning.most_pieces_to_trade || bins.empty()) {
        return {};
    }
    double rest_part = tuning.rest_to_aim_at;
    for (int tries = 0, spare_tries = 0; spare_tries < tuning.tries_for_less_stock && !budget.exhausted_now();
         ++tries) {
        const int bin = bins[random.below(1 + random.below(bins.size()))];
        const Room room = Room::of(instance, bin);
        const auto window = static_cast<double>(std::min(room.most_rest, room.space / 10));
        const auto rest = static_cast<Size>(window * rest_part * (0.5 + random.fraction()));
        Budget share = budget.at_most(pieces * tuning.trading_work * (8 + tries) / 8);
        Solution runs = deal_to_layers(instance, bin, room.space - rest, random, share);
        const Incumbent::Rank before = best.rank();
        if (!runs.empty() && (best.missing() > 0 || stock_price(instance, runs) < best.price())) {
            best.offer(Trader{instance, std::move(runs), random}.anneal(share));
        }
        if (best.missing() == 0) {
            rest_part *= best.rank() < before ? 0.7 : 1;
            spare_tries = best.rank() < before ? 0 : spare_tries + 1;
        }
    }
    return best.solution();
}

}  // namespace cutplan::solver

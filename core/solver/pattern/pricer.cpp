#include "core/solver/pattern/pricer.hpp"

#include <cmath>
#include <limits>

#include "core/solver/pattern/rules.hpp"

namespace cutplan::solver {
namespace {

constexpr Count most_counted = 24;
constexpr Work work_per_pricing_step = 5;
/// The duals change as the search goes on, so a cheaper way of bounding is tried again after this many rounds.
constexpr int rounds_between_retries = 24;

}  // namespace

Pricer::Pricer(const Instance& instance) : instance_{instance}, widest_{widest_room(instance)} {
    shape_.capacity = widest_.space;
    shape_.most_unused = has_min_fill(instance) ? widest_.most_rest : widest_.space;
    const Count fitting = instance.items.empty() ? 0 : shape_.capacity / instance.items.back().size;
    shape_.most_pieces = std::min(fitting, widest_.pieces);
    if (widest_.lengths < std::min({shape_.most_pieces - 1, std::ssize(instance.items), most_counted})) {
        shape_.counting = WorthTable::Counting::lengths;
        shape_.counted_limit = widest_.lengths;
    } else if (widest_.pieces < std::min(fitting, most_counted)) {
        shape_.counting = WorthTable::Counting::pieces;
        shape_.counted_limit = widest_.pieces;
    }
}

void Pricer::set_items(std::span<const double> worth, std::span<const Count> most) {
    candidates_.clear();
    for (std::size_t item = 0; item < worth.size(); ++item) {
        const Size size = instance_.items[item].size;
        if (const Count fitting = widest_.most_of(instance_.items[item], most[item]); fitting > 0) {
            candidates_.push_back(
                {static_cast<int>(item), size, fitting, worth[item], worth[item] / static_cast<double>(size)});
        }
    }
    std::sort(candidates_.begin(), candidates_.end(), [](const Candidate& a, const Candidate& b) {
        return a.density != b.density ? a.density > b.density : a.item < b.item;
    });
    top_worth_.assign(candidates_.size() + 1, 0);
    for (std::size_t place = candidates_.size(); place-- > 0;) {
        top_worth_[place] = std::max(top_worth_[place + 1], candidates_[place].worth);
    }
    table_is_current_ = false;
    if (++calls_ % rounds_between_retries == 0 && bounding_ != Bounding::density) {
        bounding_ = static_cast<Bounding>(static_cast<int>(bounding_) - 1);
    }
}

Pricer::Result Pricer::best_patterns(int bin, double threshold, std::size_t wanted, const Excluded& excluded,
                                     Budget& budget) {
    bin_ = bin;
    excluded_ = &excluded;
    tolerance_ = rounding_margin * std::max(std::abs(threshold), top_worth_.front());
    while (true) {
        prepare_bounding(budget);
        const Count steps = steps_left_ = budget.exhausted() ? 0 : steps_allowed();
        Result result;
        unsure_worth_ = threshold;
        const bool finished = search_all(threshold, wanted, result);
        result.most_worth = std::max(result.most_worth, unsure_worth_ + 2 * tolerance_);
        budget.spend((steps - steps_left_ + 8 * std::ssize(candidates_)) * work_per_pricing_step);
        const bool good_enough = bounding_ != Bounding::density && !result.layouts.empty();
        if (finished || good_enough || !can_tighten_bounding() || budget.exhausted()) {
            return result;
        }
        bounding_ = static_cast<Bounding>(static_cast<int>(bounding_) + 1);
        table_is_current_ = false;
    }
}

void Pricer::prepare_bounding(Budget& budget) {
    if (budget.exhausted() && !table_is_current_) {
        bounding_ = Bounding::density;
    }
    if (bounding_ == Bounding::density || table_is_current_) {
        return;
    }
    WorthTable::Shape shape = shape_;
    shape.most_cells = bounding_ == Bounding::coarse_table ? coarse_table_cells() : instance_.table_cells;
    if (bounding_ != Bounding::counting_table) {
        shape.counting = WorthTable::Counting::nothing;
    }
    std::span<const Candidate> useful{candidates_};
    while (shape.most_unused == shape.capacity && !useful.empty() && useful.back().worth <= 0) {
        useful = useful.first(useful.size() - 1);
    }
    table_.build(useful, shape, budget);
    table_is_current_ = true;
}

bool Pricer::can_tighten_bounding() const {
    const bool counts = shape_.counting != WorthTable::Counting::nothing;
    return bounding_ < (counts ? Bounding::counting_table : Bounding::fine_table);
}

/// About as long as the next table would take to build.
Count Pricer::steps_allowed() const {
    if (bounding_ == Bounding::density) {
        return 200 + std::min(shape_.capacity.units(), coarse_table_cells() / (std::ssize(candidates_) + 1)) *
                         std::ssize(candidates_) / 20;
    }
    return can_tighten_bounding() ? 40'000 : 400'000;
}

double Pricer::density_bound(std::size_t first, const Partial& partial) const {
    const Size shortfall = partial.room.lacking();
    if (first == candidates_.size() || !partial.room.takes_another_length()) {
        return shortfall > 0 ? -std::numeric_limits<double>::infinity() : partial.worth;
    }
    const double density = candidates_[first].density;
    return partial.worth +
           density * static_cast<double>(density > 0 ? partial.room.space : std::max<Size>(shortfall, 0));
}

double Pricer::bound(std::size_t first, const Partial& partial) const {
    const double simple = std::min(density_bound(first, partial),
                                   partial.worth + top_worth_[first] * static_cast<double>(partial.room.pieces));
    if (bounding_ == Bounding::density) {
        return simple;
    }
    return std::min(simple, partial.worth + table_.bound(first, partial.room));
}

Count Pricer::most_of(std::size_t place, const Partial& partial) const {
    return partial.room.fitting(candidates_[place], candidates_[place].most);
}

Pricer::Partial Pricer::with(const Partial& partial, std::size_t place, Count count) const {
    return {partial.worth + candidates_[place].worth * static_cast<double>(count),
            partial.room.with(candidates_[place], count)};
}

double Pricer::bound_starting_with(std::size_t place, const Partial& empty) const {
    constexpr Count most_tried = 32;
    if (most_of(place, empty) > most_tried) {
        return bound(place, empty);
    }
    double most = -std::numeric_limits<double>::infinity();
    for (Count count = most_of(place, empty); count > 0; --count) {
        most = std::max(most, bound(place + 1, with(empty, place, count)));
    }
    return most;
}

/// Takes the best pattern for each of the most promising first candidates, so that the patterns differ well.
bool Pricer::search_all(double threshold, std::size_t wanted, Result& result) {
    Partial empty{0, Room::of(instance_, bin_)};
    empty.room.pieces = shape_.most_pieces;
    std::vector<std::pair<double, std::size_t>> starts;
    for (std::size_t place = 0; place < candidates_.size(); ++place) {
        if (const double most = bound_starting_with(place, empty); most > threshold + tolerance_) {
            starts.emplace_back(-most, place);
        }
    }
    std::sort(starts.begin(), starts.end());
    result.most_worth = threshold;
    for (const auto& [negated, place] : starts) {
        const double most = -negated;
        const double above = result.layouts.size() < wanted ? threshold : result.most_worth;
        if (most <= above + tolerance_) {
            break;
        }
        // The table's bound is often met, and aiming at it leads straight there.
        const double aim = most - 3 * tolerance_;
        const bool hit = bounding_ != Bounding::density && aim > above && search_starting_with(place, empty, aim);
        if (hit || search_starting_with(place, empty, above)) {
            result.layouts.push_back(best_);
            result.most_worth = std::max(result.most_worth, best_worth_);
        }
        if (steps_left_ <= 0) {
            const bool settled = most <= result.most_worth + tolerance_;
            result.most_worth = std::max(result.most_worth, most) + 2 * tolerance_;
            return settled;
        }
    }
    result.most_worth += 2 * tolerance_;
    return true;
}

bool Pricer::search_starting_with(std::size_t place, const Partial& empty, double above) {
    best_worth_ = above;
    try_counts(place, empty);
    return best_worth_ > above;
}

void Pricer::try_counts(std::size_t place, const Partial& partial) {
    for (Count count = most_of(place, partial); count > 0 && --steps_left_ > 0; --count) {
        const Partial longer = with(partial, place, count);
        if (bound(place + 1, longer) > best_worth_ + tolerance_) {
            path_.push_back({candidates_[place].item, count});
            extend(place + 1, longer);
            path_.pop_back();
        } else if (candidates_[place].worth > 0 && longer.room.pieces > 0 &&
                   density_bound(place + 1, longer) <= best_worth_ + tolerance_) {
            // What takes the place of these pieces is less dense, so fewer of them are no better.
            return;
        }
    }
}

void Pricer::extend(std::size_t first, const Partial& partial) {
    if (partial.room.lacking() <= 0 && partial.worth > best_worth_ + tolerance_) {
        keep_if_allowed(partial);
    }
    if (!partial.room.takes_another_length() || partial.room.space < instance_.items.back().size) {
        return;
    }
    for (std::size_t place = first; place < candidates_.size(); ++place) {
        if (candidates_[place].size > partial.room.space) {
            steps_left_ -= place % 4 == 0 ? 1 : 0;
        } else if (--steps_left_ > 0 && bound(place, partial) > best_worth_ + tolerance_) {
            try_counts(place, partial);
        } else {
            return;
        }
    }
}

void Pricer::keep_if_allowed(const Partial& partial) {
    Work work = 0;
    const Fit fit = partial.room.nests(path_, instance_.items, work);
    steps_left_ -= work / work_per_pricing_step;
    unsure_worth_ = fit == Fit::unsure ? std::max(unsure_worth_, partial.worth) : unsure_worth_;
    if (fit != Fit::yes) {
        return;
    }
    sorted_path_ = path_;
    std::sort(sorted_path_.begin(), sorted_path_.end());
    steps_left_ -= 10;
    if (!*excluded_ || !(*excluded_)(bin_, sorted_path_)) {
        best_.swap(sorted_path_);
        best_worth_ = partial.worth;
    }
}

}  // namespace cutplan::solver

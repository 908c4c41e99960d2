#include "core/solver/least_stock/lp/column_pool.hpp"

#include "core/solver/base/random.hpp"

namespace cutplan::solver {
namespace {

std::uint64_t fingerprint(int bin, const Layout& layout) {
    std::uint64_t bits = Random::mix(static_cast<std::uint64_t>(bin) + 1);
    for (const Entry& entry : layout) {
        bits = Random::mix(bits + (static_cast<std::uint64_t>(entry.count) << 20U) + static_cast<unsigned>(entry.item));
    }
    return bits;
}

}  // namespace

ColumnPool::ColumnPool(const Instance& instance, LinearProgram& program, int other_columns, double price_scale)
    : instance_{instance},
      program_{program},
      other_columns_{other_columns},
      price_scale_{price_scale},
      counts_stock_{counts_stock(instance)} {}

const Column* ColumnPool::find(int bin, const Layout& layout) const {
    const auto found = places_.find(fingerprint(bin, layout));
    return found == places_.end() ? nullptr : &columns_[found->second];
}

bool ColumnPool::add(int bin, const Layout& layout) {
    if (!places_.emplace(fingerprint(bin, layout), columns_.size()).second) {
        return false;
    }
    std::vector<LinearProgram::Coefficient> coefficients;
    coefficients.reserve(layout.size() + 1);
    for (const Entry& entry : layout) {
        coefficients.push_back({entry.item, static_cast<double>(entry.count)});
    }
    if (counts_stock_) {
        coefficients.push_back({static_cast<int>(instance_.items.size()) + bin, 1});
    }
    program_.add_column(instance_.bins[bin].price * price_scale_, coefficients);
    columns_.push_back({.bin = bin, .layout = layout, .used_at = clock_});
    return true;
}

void ColumnPool::restrict_to(const RepeatRules& rules, const Solution& ceilings) {
    std::vector<std::pair<std::size_t, Count>> capped;
    for (const Run& ceiling : ceilings) {
        add(ceiling.bin, ceiling.layout);
        capped.emplace_back(places_[fingerprint(ceiling.bin, ceiling.layout)], ceiling.repeat);
        columns_[capped.back().first].used_at = clock_;
    }
    std::sort(capped.begin(), capped.end());
    auto next_capped = capped.begin();
    for (std::size_t place = 0; place < columns_.size(); ++place) {
        Column& column = columns_[place];
        Count limit = rules.can_run(column.bin, column.layout) ? unlimited : 0;
        for (; next_capped != capped.end() && next_capped->first == place; ++next_capped) {
            limit = std::min(limit, next_capped->second);
        }
        if (limit != column.limit) {
            column.limit = limit;
            program_.set_column_limit(other_columns_ + static_cast<int>(place), as_limit(limit));
        }
    }
}

void ColumnPool::note_values(std::span<const double> values) {
    ++clock_;
    for (std::size_t place = 0; place < columns_.size(); ++place) {
        columns_[place].value = values[other_columns_ + place];
        if (columns_[place].value > 0) {
            columns_[place].used_at = clock_;
        }
    }
}

void ColumnPool::forget_unused() {
    const std::size_t enough = 200 + 8 * (instance_.items.size() + instance_.bins.size());
    if (columns_.size() < enough + enough / 2) {
        return;
    }
    std::vector<std::uint64_t> times;
    for (const Column& column : columns_) {
        times.push_back(column.used_at);
    }
    const auto oldest_kept = times.end() - static_cast<std::ptrdiff_t>(enough);
    std::nth_element(times.begin(), oldest_kept, times.end());
    std::vector<int> forgotten;
    std::vector<Column> kept;
    places_.clear();
    for (std::size_t place = 0; place < columns_.size(); ++place) {
        const int number = other_columns_ + static_cast<int>(place);
        if (columns_[place].used_at < *oldest_kept && !program_.is_basic(number)) {
            forgotten.push_back(number);
        } else {
            places_.emplace(fingerprint(columns_[place].bin, columns_[place].layout), kept.size());
            kept.push_back(std::move(columns_[place]));
        }
    }
    columns_ = std::move(kept);
    program_.remove_columns(forgotten);
}

}  // namespace cutplan::solver

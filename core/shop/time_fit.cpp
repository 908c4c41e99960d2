#include "core/shop/time_fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace cutplan {
namespace {

/// Load, cut, changeover and material change: how many of each, or milliseconds for each.
using TimeTerms = std::array<double, 4>;
using FreeTerms = std::array<bool, 4>;

constexpr int reweightings = 25;
constexpr int sweeps_for_each_weighting = 40;
/// An error below this share of a typical sample counts as noise.
constexpr double noise_share = 0.02;
/// The guess weighs as much as this many samples.
constexpr double guess_weight = 0.02;

struct FitRow {
    TimeTerms counts{};
    double taken = 0;

    [[nodiscard]] double predicted(const TimeTerms& times) const {
        return std::inner_product(counts.begin(), counts.end(), times.begin(), 0.0);
    }
};

double median_of(std::vector<double> values) {
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

/// The free times, all scaled alike to meet the typical sample.
TimeTerms scaled_guess(TimeTerms times, const FreeTerms& free, const std::vector<FitRow>& rows) {
    TimeTerms fixed{};
    std::transform(times.begin(), times.end(), free.begin(), fixed.begin(),
                   [](double time, bool is_free) { return is_free ? 0 : time; });
    std::vector<double> ratios;
    for (const FitRow& row : rows) {
        if (const double open = row.predicted(times) - row.predicted(fixed); open > 0) {
            ratios.push_back(std::max(0.0, row.taken - row.predicted(fixed)) / open);
        }
    }
    const double scale = ratios.empty() ? 1 : median_of(std::move(ratios));
    std::transform(times.begin(), times.end(), free.begin(), times.begin(),
                   [scale](double time, bool is_free) { return is_free ? time * scale : time; });
    return times;
}

/// One step of iteratively reweighted least squares, with no time below zero.
void refit(TimeTerms& times, const TimeTerms& guess, const FreeTerms& free, const std::vector<FitRow>& rows,
           double noise) {
    std::array<FitRow, 4> normal{};
    for (const FitRow& row : rows) {
        const double weight = noise / std::max(noise, std::abs(row.taken - row.predicted(times)));
        for (std::size_t term = 0; term < times.size(); ++term) {
            const double weighted = weight * row.counts.at(term);
            normal.at(term).taken += weighted * row.taken;
            for (std::size_t other = 0; other < times.size(); ++other) {
                normal.at(term).counts.at(other) += weighted * row.counts.at(other);
            }
        }
    }
    for (int sweep = 0; sweep < sweeps_for_each_weighting; ++sweep) {
        for (std::size_t term = 0; term < times.size(); ++term) {
            const FitRow& equation = normal.at(term);
            const double own = equation.counts.at(term);
            if (free.at(term)) {
                const double pull = guess_weight * own / static_cast<double>(rows.size()) + 1e-9;
                const double miss =
                    equation.taken - equation.predicted(times) + pull * (guess.at(term) - times.at(term));
                times.at(term) = std::max(0.0, times.at(term) + miss / (own + pull));
            }
        }
    }
}

}  // namespace

MachineTimes fit_times(const MachineTimes& configured, const StatedTimes& stated, std::span<const TimedWork> samples) {
    if (samples.empty()) {
        return configured;
    }
    const auto real = [](std::int64_t whole) { return static_cast<double>(whole); };
    std::vector<FitRow> rows;
    std::vector<double> taken;
    for (const TimedWork& work : samples) {
        taken.push_back(real(work.taken.count()));
        rows.push_back(
            {{real(work.stock_pieces), real(work.pieces), real(work.changeovers), real(work.material_changes)},
             taken.back()});
    }
    const FreeTerms free{!stated.load, !stated.cut, !stated.changeover, !stated.material_change};
    const TimeTerms guess =
        scaled_guess({real(configured.load.count()), real(configured.cut.count()), real(configured.changeover.count()),
                      real(configured.material_change.count())},
                     free, rows);
    const double noise = std::max(1.0, noise_share * median_of(std::move(taken)));
    TimeTerms times = guess;
    for (int round = 0; round < reweightings; ++round) {
        refit(times, guess, free, rows, noise);
    }
    const auto duration = [](double time) { return std::min(Duration{std::llround(time)}, max_machine_time); };
    return {duration(times[0]), duration(times[1]), duration(times[2]), duration(times[3]),
            configured.material_changes};
}

}  // namespace cutplan

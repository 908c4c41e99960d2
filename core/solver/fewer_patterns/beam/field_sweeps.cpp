// The field's iteration. Its tables and residues are in field.cpp.

#include <cmath>
#include <numeric>
#include <utility>

#include "core/solver/base/logarithms.hpp"
#include "core/solver/fewer_patterns/beam/field.hpp"
#include "core/solver/fewer_patterns/beam/kernels.hpp"

namespace cutplan::solver {
namespace {

constexpr int sweeps_in_any_case = 3;

}  // namespace

/// For each repeat, the weight of the runs that have this row, without the row's own factor, which it overwrites.
void Field::sum_others(const Row& row, double* sums) {
    for (int cell = row.first_cell; cell < row.first_cell + cells_for(row.reach); ++cell, sums += lanes) {
        cells_[cell] = cells_[0];
        const std::span uses{uses_.data() + first_use_[cell], uses_.data() + end_use_[cell]};
        sum_products(cells_.data(), terms_.data(), uses, width_, sums);
        work_ += Work{14 + std::ssize(uses) * (width_ + 2) / 4};
    }
}

void Field::write_need(std::size_t need, int left, const double* welcome) {
    for (int count = 1; count <= std::min(left, first_row_[need + 1] - first_row_[need]); ++count) {
        const Row& row = rows_[first_row_[need] + count - 1];
        Cell* cells = &cells_[row.first_cell];
        std::fill_n(cells, cells_for(row.reach), Cell{});
        for (auto lane = static_cast<std::size_t>(part_.min_repeat - 1); static_cast<int>(lane) < row.reach; ++lane) {
            cells[lane / lanes].at[lane % lanes] = welcome[count * (lane + 1) - 1];
        }
    }
}

/// Turns the ways to take exactly so many pieces into the ways to end on any total that is allowed.
void Field::add_surplus_ways(const Residue& residue, std::size_t need) {
    const int left = residue.left[need];
    const double worth = part_.needs[need].worth.dual;
    const int spare =
        worth * spare_[need] <= residue.slack.dual ? spare_[need] : static_cast<int>(residue.slack.dual / worth);
    const double step = exp_of(-residue.loss_penalty * worth);
    // With `taken` pieces from elsewhere, the others make from `lacking - taken` to `spare` more.
    const double* exact = ways_.data() + spare_[need];
    double weight = 1;
    double all = 0;
    double mean = 0;
    double square = 0;
    for (int surplus = 0; surplus <= spare; ++surplus, weight *= step) {
        const double ways = weight * exact[-surplus];
        all += ways;
        mean += ways * surplus * worth;
        square += ways * surplus * worth * surplus * worth;
    }
    need_surplus_[need] = all > 0 ? std::pair{mean / all, square / all} : std::pair{0.0, 0.0};
    std::copy_n(ways_.begin(), left + 1, offers_.begin());
    const double* by_room = offers_.data() + spare_[need];
    const int lacking = left - spare_[need];
    ways_[0] = all;
    for (int taken = 1; taken <= left; ++taken) {
        const double joins = taken <= lacking ? by_room[taken] : 0;
        const double leaves = taken - 1 - spare <= lacking ? weight * by_room[taken - 1 - spare] : 0;
        ways_[taken] = taken > lacking + spare ? 0 : std::max(joins, joins + step * ways_[taken - 1] - leaves);
    }
    work_ += Work{20 + 3 * left + 2 * spare};
}

bool Field::update_need(const Residue& residue, std::size_t need, double* welcome) {
    const int left = residue.left[need];
    std::fill_n(offers_.begin(), left + lanes, 0);
    std::fill_n(ways_.begin() + left + 1, lanes, 0);
    for (int count = 1; count <= std::min(left, first_row_[need + 1] - first_row_[need]); ++count) {
        const Row& row = rows_[first_row_[need] + count - 1];
        sum_others(row, sums_.data());
        for (auto repeat = static_cast<int>(part_.min_repeat); repeat <= row.reach; ++repeat) {
            offers_[count * repeat - 1] += sums_[repeat - 1];
        }
    }
    int largest = 0;
    for (int taken = 1; taken <= left; ++taken) {
        sums_[taken - 1] = offers_[taken - 1] * run_weight_;
        offers_[taken - 1] = sums_[taken - 1] * taken;
        largest = sums_[taken - 1] > 0 ? taken : largest;
    }
    count_ways(offers_.data(), largest, left, ways_.data());
    work_ += Work{20 + left * (4 + largest / 48)};
    if (spare_[need] > 0) {
        add_surplus_ways(residue, need);
    }
    if (!std::isnormal(ways_[0])) {
        return false;
    }
    const double scale = 1 / ways_[0];
    double runs = 0;
    for (int taken = 1; taken <= left; ++taken) {
        welcome[taken - 1] = ways_[taken] * scale;
        runs += welcome[taken - 1] * sums_[taken - 1];
    }
    need_ways_[need] = ways_[0];
    need_runs_[need] = runs;
    write_need(need, left, welcome);
    return true;
}

void Field::write_losses(double penalty) {
    for (std::size_t loss = 0; loss < row_loss_.size(); ++loss) {
        const Row& row = rows_[first_row_.back() + loss];
        const double step = row.reach > 0 ? exp_of(-penalty * row_loss_[loss]) : 0;
        double weight = 1;
        for (int lane = 0; lane < cells_for(row.reach) * lanes; ++lane) {
            weight = lane < row.reach ? weight * step : 0;
            cells_[row.first_cell + lane / lanes].at[lane % lanes] = weight;
        }
        work_ += Work{8 + row.reach};
    }
}

/// One Newton step towards the penalty at which the runs are expected to lose just the slack.
void Field::update_losses(Residue& residue) {
    double mean = 0;
    double square = 0;
    for (std::size_t need = 0; need < spare_.size(); ++need) {
        mean += residue.left[need] > 0 ? need_surplus_[need].first : 0;
        square += residue.left[need] > 0 ? need_surplus_[need].second : 0;
    }
    for (std::size_t loss = 0; loss < row_loss_.size(); ++loss) {
        const Row& row = rows_[first_row_.back() + loss];
        if (row.reach == 0) {
            continue;
        }
        const double step = cells_[row.first_cell].at[0];
        sum_others(row, sums_.data());
        double weight = run_weight_;
        for (int repeat = 1; repeat <= row.reach; ++repeat) {
            weight *= step;
            const double lost = row_loss_[loss] * repeat;
            mean += sums_[repeat - 1] * weight * lost;
            square += sums_[repeat - 1] * weight * lost * lost;
        }
    }
    const double step = square > 0 ? log_of(mean / residue.slack.dual) * mean / square : -residue.loss_penalty;
    residue.loss_penalty = std::max(0.0, residue.loss_penalty + step);
    write_losses(residue.loss_penalty);
}

double Field::weigh_terms() {
    term_weights_.resize(terms_.size());
    total_products(cells_.data(), terms_, width_, term_weights_.data());
    work_ += Work{5 * std::ssize(terms_)};
    return run_weight_ * std::accumulate(term_weights_.begin(), term_weights_.end(), 0.0);
}

/// Under `min_fill`, some whole number of stock must hold what is left and be full enough.
bool Field::can_end_whole(const Residue& residue) const {
    const Room& room = part_.sources.front().room;
    if (part_.sources.size() > 1 || room.most_rest == room.space) {
        return true;
    }
    Size least = 0;
    Size most = 0;
    for (std::size_t need = 0; need < part_.needs.size(); ++need) {
        least += part_.needs[need].size * lacking(residue, need);
        most += part_.needs[need].size * residue.left[need];
    }
    return least == 0 || std::max(divide_up(least, room.space), part_.min_repeat) * room.lacking() <= most;
}

bool Field::settle(Residue& residue, int sweeps, Budget& budget) {
    if (!residue.slack.covers({}) || !can_end_whole(residue)) {
        return false;
    }
    const auto each_need = [&](auto action) {
        double* welcome = residue.welcome.data();
        for (std::size_t need = 0; need < part_.needs.size(); welcome += residue.left[need++]) {
            if (residue.left[need] > 0 && !action(need, residue.left[need], welcome)) {
                return false;
            }
        }
        return true;
    };
    gather_terms(residue);
    write_losses(residue.loss_penalty);
    each_need([this](std::size_t need, int left, const double* welcome) {
        write_need(need, left, welcome);
        return true;
    });
    for (int sweep = 0;; ++sweep) {
        const bool alive = each_need(
            [&](std::size_t need, int /*left*/, double* welcome) { return update_need(residue, need, welcome); });
        budget.spend(std::exchange(work_, 0));
        if (!alive) {
            return false;
        }
        if (sweep + 1 == sweeps || (sweep >= sweeps_in_any_case && budget.exhausted())) {
            break;
        }
        update_losses(residue);
    }
    residue.prospect = weigh_terms() + residue.loss_penalty * residue.slack.dual;
    each_need([&](std::size_t need, int /*left*/, const double* /*welcome*/) {
        residue.prospect += log_of(need_ways_[need]) - need_runs_[need];
        return true;
    });
    return std::isfinite(residue.prospect);
}

}  // namespace cutplan::solver

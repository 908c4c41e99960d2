#include "core/solver/beam/field.hpp"

#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "core/solver/beam/kernels.hpp"

namespace cutplan::solver::setups {
namespace {

constexpr Count most_pieces = 600;
constexpr Count most_pieces_in_all = 12'000;
constexpr int loss_rows_for_each_doubling = 4;
/// Losses below this share of a stock's worth are rounding.
constexpr double negligible_loss = 1e-6;

int cells_for(int repeats) {
    return (repeats + Field::lanes - 1) / Field::lanes;
}

}  // namespace

bool Field::can_hold(const Part& part) {
    Count pieces = 0;
    for (const Need& need : part.needs) {
        if (need.most > most_pieces) {
            return false;
        }
        pieces += need.most;
    }
    return pieces <= most_pieces_in_all;
}

Field::Field(const Part& part, const Pool& pool, double run_penalty)
    : part_{part},
      pool_{pool},
      run_weight_{std::exp(-run_penalty)},
      sums_(most_pieces + lanes),
      offers_(most_pieces + lanes),
      ways_(most_pieces + 1 + lanes),
      need_ways_(part.needs.size()),
      need_runs_(part.needs.size()),
      need_surplus_(part.needs.size()) {
    for (const Need& need : part.needs) {
        spare_.push_back(static_cast<int>(need.most - need.least));
    }
    lay_out_rows();
    cells_.resize(rows_.back().first_cell + rows_.back().cells);
    cells_[0].at.fill(1);
    first_use_.assign(cells_.size() + 1, 0);
    for (const Term& rows : rows_of_pattern_) {
        int cells = cells_for(most_pieces);
        for (int place = 0; place < width_ && rows[place] != 0; ++place) {
            cells = std::min(cells, rows_[rows[place]].cells);
        }
        for (int place = 0; place < width_ && rows[place] != 0; ++place) {
            for (int cell = 0; cell < cells; ++cell) {
                ++first_use_[rows_[rows[place]].first_cell + cell + 1];
            }
        }
    }
    std::partial_sum(first_use_.begin(), first_use_.end(), first_use_.begin());
    uses_.resize(first_use_.back());
}

void Field::lay_out_rows() {
    const auto add_row = [this](Count repeats) {
        rows_.push_back({rows_.back().first_cell + rows_.back().cells, cells_for(static_cast<int>(repeats)), 0});
    };
    rows_.push_back({0, 1, most_pieces});
    std::vector<int> most_count(part_.needs.size());
    for (const PoolPattern& pattern : pool_.patterns) {
        for (const PoolPattern::Cut& cut : pattern.cuts()) {
            most_count[cut.need] = std::max<int>(most_count[cut.need], cut.count);
        }
    }
    Count most_repeat = 0;
    for (std::size_t need = 0; need < part_.needs.size(); ++need) {
        first_row_.push_back(static_cast<int>(rows_.size()));
        most_repeat = std::max(most_repeat, part_.needs[need].most);
        for (int count = 1; count <= most_count[need]; ++count) {
            add_row(part_.needs[need].most / count);
        }
    }
    first_row_.push_back(static_cast<int>(rows_.size()));

    std::map<long, int> loss_rows;
    for (const PoolPattern& pattern : pool_.patterns) {
        Term rows{};
        int width = 0;
        for (const PoolPattern::Cut& cut : pattern.cuts()) {
            rows[width++] = static_cast<std::uint16_t>(first_row_[cut.need] + cut.count - 1);
        }
        const double loss = pattern.loss.dual;
        if (loss > negligible_loss * part_.sources[pattern.source].worth.dual) {
            const long grade = std::lround(loss_rows_for_each_doubling * std::log2(loss));
            const auto [found, is_new] = loss_rows.try_emplace(grade, static_cast<int>(rows_.size()));
            if (is_new) {
                add_row(most_repeat);
                row_loss_.push_back(loss);
            }
            double& least_loss = row_loss_[found->second - first_row_.back()];
            least_loss = std::min(least_loss, loss);
            rows[width++] = static_cast<std::uint16_t>(found->second);
        }
        rows_of_pattern_.push_back(rows);
        width_ = std::max(width_, width);
    }
}

Remainder Field::whole() const {
    Remainder remainder{.slack = part_.slack, .patterns = std::vector<std::uint32_t>(pool_.patterns.size())};
    std::iota(remainder.patterns.begin(), remainder.patterns.end(), 0U);
    for (const Need& need : part_.needs) {
        remainder.left.push_back(static_cast<std::int32_t>(need.most));
        remainder.welcome.insert(remainder.welcome.end(), need.most, 1);
    }
    for (const Source& source : part_.sources) {
        remainder.left.push_back(static_cast<std::int32_t>(std::min(source.available, most_pieces_in_all)));
    }
    return remainder;
}

Remainder Field::after(const Remainder& parent, const Move& move) const {
    const PoolPattern& pattern = pool_.patterns[move.pattern];
    Remainder child{.left = parent.left,
                    .slack = parent.slack - pattern.loss * Count{move.repeat},
                    .patterns = parent.patterns,
                    .loss_penalty = parent.loss_penalty};
    child.left[part_.needs.size() + pattern.source] -= move.repeat;
    child.welcome.reserve(parent.welcome.size());
    const double* copied = parent.welcome.data();
    const double* welcome = copied;
    std::size_t need = 0;
    for (const PoolPattern::Cut& cut : pattern.cuts()) {
        for (; need < cut.need; ++need) {
            welcome += parent.left[need];
        }
        child.welcome.insert(child.welcome.end(), copied, welcome);
        const int taken = cut.count * move.repeat;
        child.left[need] -= taken;
        if (child.left[need] <= spare_[need]) {
            child.slack =
                child.slack - part_.needs[need].worth * Count{spare_[need] - std::exchange(child.left[need], 0)};
        }
        for (int more = taken; more < taken + child.left[need]; ++more) {
            child.welcome.push_back(welcome[more] / welcome[taken - 1]);
        }
        copied = welcome + parent.left[need];
    }
    child.welcome.insert(child.welcome.end(), copied, parent.welcome.data() + parent.welcome.size());
    return child;
}

void Field::gather_terms(Remainder& remainder) {
    for (std::size_t need = 0; need < part_.needs.size(); ++need) {
        for (int row = first_row_[need]; row < first_row_[need + 1]; ++row) {
            rows_[row].reach = remainder.left[need] / (row - first_row_[need] + 1);
        }
    }
    for (std::size_t loss = 0; loss < row_loss_.size(); ++loss) {
        Row& row = rows_[first_row_.back() + loss];
        row.reach = static_cast<int>(std::clamp<double>(remainder.slack.dual / row_loss_[loss], 0, row.cells * lanes));
    }
    terms_.clear();
    term_moves_.clear();
    end_use_.assign(first_use_.begin(), first_use_.end() - 1);
    std::size_t kept = 0;
    for (const std::uint32_t pattern : remainder.patterns) {
        const Term& rows = rows_of_pattern_[pattern];
        int reach = most_pieces;
        for (int place = 0; place < width_; ++place) {
            reach = std::min(reach, rows_[rows[place]].reach);
        }
        if (reach < part_.min_repeat || !allows(remainder, {pattern, static_cast<std::int32_t>(part_.min_repeat)})) {
            continue;
        }
        remainder.patterns[kept++] = pattern;
        for (int cell = 0; cell * lanes < reach; ++cell) {
            const auto use = static_cast<std::uint32_t>(terms_.size());
            Term& term = terms_.emplace_back();
            for (int place = 0; place < width_ && rows[place] != 0; ++place) {
                term[place] = static_cast<std::uint16_t>(rows_[rows[place]].first_cell + cell);
                uses_[end_use_[term[place]]++] = use;
            }
            term_moves_.push_back({pattern, cell * lanes + 1});
        }
    }
    work_ += 300 + 3 * std::ssize(rows_) + 3 * std::ssize(remainder.patterns) + 14 * std::ssize(terms_);
    remainder.patterns.resize(kept);
}

bool Field::allows(const Remainder& remainder, const Move& move) const {
    const PoolPattern& pattern = pool_.patterns[move.pattern];
    return move.repeat <= remainder.left[part_.needs.size() + pattern.source] &&
           remainder.slack.covers(pattern.loss * Count{move.repeat});
}

/// For each repeat, the weight of the runs that have this row, without the row's own factor, which it overwrites.
void Field::sum_others(const Row& row, double* sums) {
    for (int cell = row.first_cell; cell < row.first_cell + cells_for(row.reach); ++cell, sums += lanes) {
        cells_[cell] = cells_[0];
        const std::span uses{uses_.data() + first_use_[cell], uses_.data() + end_use_[cell]};
        sum_products(cells_.data(), terms_.data(), uses, width_, sums);
        work_ += 14 + std::ssize(uses) * (width_ + 2) / 4;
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
void Field::add_surplus_ways(const Remainder& remainder, std::size_t need) {
    const int left = remainder.left[need];
    const double worth = part_.needs[need].worth.dual;
    const int spare =
        worth * spare_[need] <= remainder.slack.dual ? spare_[need] : static_cast<int>(remainder.slack.dual / worth);
    const double step = std::exp(-remainder.loss_penalty * worth);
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
    work_ += 20 + 3 * left + 2 * spare;
}

bool Field::update_need(const Remainder& remainder, std::size_t need, double* welcome) {
    const int left = remainder.left[need];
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
    work_ += 20 + left * (7 + largest / 24);
    if (spare_[need] > 0) {
        add_surplus_ways(remainder, need);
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
        const double step = row.reach > 0 ? std::exp(-penalty * row_loss_[loss]) : 0;
        double weight = 1;
        for (int lane = 0; lane < cells_for(row.reach) * lanes; ++lane) {
            weight = lane < row.reach ? weight * step : 0;
            cells_[row.first_cell + lane / lanes].at[lane % lanes] = weight;
        }
        work_ += 8 + row.reach;
    }
}

/// One Newton step towards the penalty at which the runs are expected to lose just the slack.
void Field::update_losses(Remainder& remainder) {
    double mean = 0;
    double square = 0;
    for (std::size_t need = 0; need < spare_.size(); ++need) {
        mean += remainder.left[need] > 0 ? need_surplus_[need].first : 0;
        square += remainder.left[need] > 0 ? need_surplus_[need].second : 0;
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
    const double step = square > 0 ? std::log(mean / remainder.slack.dual) * mean / square : -remainder.loss_penalty;
    remainder.loss_penalty = std::max(0.0, remainder.loss_penalty + step);
    write_losses(remainder.loss_penalty);
}

double Field::weigh_terms() {
    term_weights_.resize(terms_.size());
    total_products(cells_.data(), terms_, width_, term_weights_.data());
    work_ += 5 * std::ssize(terms_);
    return run_weight_ * std::accumulate(term_weights_.begin(), term_weights_.end(), 0.0);
}

bool Field::settle(Remainder& remainder, int sweeps, Budget& budget) {
    if (!remainder.slack.covers({})) {
        return false;
    }
    const auto each_need = [&](auto action) {
        double* welcome = remainder.welcome.data();
        for (std::size_t need = 0; need < part_.needs.size(); welcome += remainder.left[need++]) {
            if (remainder.left[need] > 0 && !action(need, remainder.left[need], welcome)) {
                return false;
            }
        }
        return true;
    };
    gather_terms(remainder);
    write_losses(remainder.loss_penalty);
    each_need([this](std::size_t need, int left, const double* welcome) {
        write_need(need, left, welcome);
        return true;
    });
    for (int sweep = 0; sweep < sweeps; ++sweep) {
        sweeps = sweeps > 8 && budget.exhausted() ? sweep + 1 : sweeps;
        const bool alive = each_need(
            [&](std::size_t need, int /*left*/, double* welcome) { return update_need(remainder, need, welcome); });
        budget.spend(std::exchange(work_, 0));
        if (!alive) {
            return false;
        }
        if (sweep + 1 < sweeps) {
            update_losses(remainder);
        }
    }
    remainder.prospect = weigh_terms() + remainder.loss_penalty * remainder.slack.dual;
    each_need([&](std::size_t need, int /*left*/, const double* /*welcome*/) {
        remainder.prospect += std::log(need_ways_[need]) - need_runs_[need];
        return true;
    });
    return std::isfinite(remainder.prospect);
}

void Field::likeliest_moves(const Remainder& remainder, std::size_t most, std::vector<Move>& moves) const {
    moves.clear();
    double threshold = 1e-3 / run_weight_;
    for (std::size_t index = 0; index < terms_.size(); ++index) {
        for (int lane = 0; lane < lanes && term_weights_[index] > threshold; ++lane) {
            double weight = 1;
            for (int place = 0; place < width_; ++place) {
                weight *= cells_[terms_[index][place]].at[lane];
            }
            const Move move{term_moves_[index].pattern, term_moves_[index].repeat + lane, weight * run_weight_};
            if (weight <= threshold || !allows(remainder, move)) {
                continue;
            }
            const auto is_less_likely = [&move](const Move& other) { return other.chance < move.chance; };
            moves.insert(std::find_if(moves.begin(), moves.end(), is_less_likely), move);
            if (moves.size() > most) {
                threshold = moves.back().chance / run_weight_;
                moves.pop_back();
            }
        }
    }
}

std::vector<double> Field::pattern_chances() const {
    std::vector<double> chances(pool_.patterns.size());
    for (std::size_t index = 0; index < terms_.size(); ++index) {
        chances[term_moves_[index].pattern] += term_weights_[index] * run_weight_;
    }
    return chances;
}

}  // namespace cutplan::solver::setups

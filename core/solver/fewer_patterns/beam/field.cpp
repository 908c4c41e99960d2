#include "core/solver/fewer_patterns/beam/field.hpp"

#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "core/solver/base/logarithms.hpp"
#include "core/solver/base/tuning.hpp"

namespace cutplan::solver {
namespace {

constexpr Count most_pieces_in_all = 12'000;
constexpr int loss_rows_for_each_doubling = 4;
/// Losses below this share of a stock's worth are rounding.
constexpr double negligible_loss = 1e-6;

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
      run_weight_{exp_of(-run_penalty)},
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
            const long grade = std::lround(loss_rows_for_each_doubling * log_of(loss) * std::numbers::log2e);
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

Residue Field::whole() const {
    Residue residue{.slack = part_.slack, .patterns = std::vector<std::uint32_t>(pool_.patterns.size())};
    std::iota(residue.patterns.begin(), residue.patterns.end(), 0U);
    for (const Need& need : part_.needs) {
        residue.left.push_back(static_cast<std::int32_t>(need.most));
        residue.welcome.insert(residue.welcome.end(), need.most, 1);
    }
    for (const Source& source : part_.sources) {
        residue.left.push_back(static_cast<std::int32_t>(std::min(source.available, most_pieces_in_all)));
    }
    return residue;
}

Residue Field::after(const Residue& parent, const PoolRun& run) const {
    const PoolPattern& pattern = pool_.patterns[run.pattern];
    Residue child{.left = parent.left,
                  .slack = parent.slack - pattern.loss * Count{run.repeat},
                  .patterns = parent.patterns,
                  .loss_penalty = parent.loss_penalty};
    child.left[part_.needs.size() + pattern.source] -= run.repeat;
    child.welcome.reserve(parent.welcome.size());
    const double* copied = parent.welcome.data();
    const double* welcome = copied;
    std::size_t need = 0;
    for (const PoolPattern::Cut& cut : pattern.cuts()) {
        for (; need < cut.need; ++need) {
            welcome += parent.left[need];
        }
        child.welcome.insert(child.welcome.end(), copied, welcome);
        const int taken = cut.count * run.repeat;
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

void Field::gather_terms(Residue& residue) {
    for (std::size_t need = 0; need < part_.needs.size(); ++need) {
        for (int row = first_row_[need]; row < first_row_[need + 1]; ++row) {
            rows_[row].reach = residue.left[need] / (row - first_row_[need] + 1);
        }
    }
    for (std::size_t loss = 0; loss < row_loss_.size(); ++loss) {
        Row& row = rows_[first_row_.back() + loss];
        row.reach = static_cast<int>(std::clamp<double>(residue.slack.dual / row_loss_[loss], 0, row.cells * lanes));
    }
    terms_.clear();
    term_runs_.clear();
    end_use_.assign(first_use_.begin(), first_use_.end() - 1);
    std::size_t kept = 0;
    for (const std::uint32_t pattern : residue.patterns) {
        const Term& rows = rows_of_pattern_[pattern];
        int reach = most_pieces;
        for (int place = 0; place < width_; ++place) {
            reach = std::min(reach, rows_[rows[place]].reach);
        }
        if (reach < part_.min_repeat || !allows(residue, {pattern, static_cast<std::int32_t>(part_.min_repeat)})) {
            continue;
        }
        residue.patterns[kept++] = pattern;
        for (int cell = 0; cell * lanes < reach; ++cell) {
            const auto use = static_cast<std::uint32_t>(terms_.size());
            Term& term = terms_.emplace_back();
            for (int place = 0; place < width_ && rows[place] != 0; ++place) {
                term[place] = static_cast<std::uint16_t>(rows_[rows[place]].first_cell + cell);
                uses_[end_use_[term[place]]++] = use;
            }
            term_runs_.push_back({pattern, cell * lanes + 1});
        }
    }
    work_ += Work{300 + 3 * std::ssize(rows_) + 3 * std::ssize(residue.patterns) + 14 * std::ssize(terms_)};
    residue.patterns.resize(kept);
}

bool Field::allows(const Residue& residue, const PoolRun& run) const {
    const PoolPattern& pattern = pool_.patterns[run.pattern];
    return run.repeat <= residue.left[part_.needs.size() + pattern.source] &&
           residue.slack.covers(pattern.loss * Count{run.repeat});
}

void Field::likeliest_runs(const Residue& residue, std::size_t most, std::vector<PoolRun>& runs) const {
    runs.clear();
    double threshold = tuning.least_chance / run_weight_;
    for (std::size_t index = 0; index < terms_.size(); ++index) {
        for (int lane = 0; lane < lanes && term_weights_[index] > threshold; ++lane) {
            double weight = 1;
            for (int place = 0; place < width_; ++place) {
                weight *= cells_[terms_[index][place]].at[lane];
            }
            const PoolRun run{term_runs_[index].pattern, term_runs_[index].repeat + lane, weight * run_weight_};
            if (weight <= threshold || !allows(residue, run)) {
                continue;
            }
            const auto is_less_likely = [&run](const PoolRun& other) { return other.chance < run.chance; };
            runs.insert(std::find_if(runs.begin(), runs.end(), is_less_likely), run);
            if (runs.size() > most) {
                threshold = runs.back().chance / run_weight_;
                runs.pop_back();
            }
        }
    }
}

void Field::keep_likeliest_patterns(Residue& residue, std::size_t most) const {
    if (residue.patterns.size() <= most) {
        return;
    }
    std::vector<double> weights(pool_.patterns.size());
    for (std::size_t index = 0; index < terms_.size(); ++index) {
        weights[term_runs_[index].pattern] += term_weights_[index];
    }
    std::ranges::stable_sort(residue.patterns, std::greater<>{},
                             [&](std::uint32_t pattern) { return weights[pattern]; });
    residue.patterns.resize(most);
    std::ranges::sort(residue.patterns);
}

}  // namespace cutplan::solver

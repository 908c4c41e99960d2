#include "core/solver/sequence/stage.hpp"

#include "core/solver/base/logarithms.hpp"
#include "core/solver/base/tuning.hpp"

namespace cutplan::solver {

Burdens::Burdens(const Part& part) {
    double size = 0;
    double pieces = 0;
    for (const Need& need : part.needs) {
        size += static_cast<double>(need.size) * static_cast<double>(need.least);
        pieces += static_cast<double>(need.least);
    }
    for (const Need& need : part.needs) {
        const double relative = static_cast<double>(need.size) * pieces / size;
        const double bulk = static_cast<double>(need.size) * static_cast<double>(part.needs.size()) / size;
        weights_.push_back({tuning.digit_burden, tuning.bulk_burden * bulk * bulk,
                            need.worth.material * exp_of(tuning.long_piece_power * log_of(relative))});
    }
}

double Burdens::of(int need, Count pieces) const {
    const Weights& weights = weights_[need];
    const auto many = static_cast<double>(pieces);
    return pieces <= 0 ? 0 : 1 + weights.digits * digits_of(pieces) + weights.bulk * many * many;
}

Rates rates_at(const Stage& stage, double thrift) {
    const auto lengths = thrift * static_cast<double>(stage.unfinished);
    const double scarce = tuning.least_slack_part * stage.material + 1e-300;
    const auto rate = [&](double slack) { return tuning.slack_burden / 2 * lengths / (std::max(slack, 0.0) + scarce); };
    return {{rate(stage.slack.material), rate(stage.slack.dual)},
            tuning.material_burden * lengths / (stage.material + 1e-300)};
}

double rating(const Stage& stage, const Rates& rates) {
    return stage.burden + tuning.stack_burden * static_cast<double>(stage.stacks) + rates.material * stage.material -
           rates.of(stage.slack);
}

}  // namespace cutplan::solver

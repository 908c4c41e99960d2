#include "core/solver/base/budget.hpp"

#include <algorithm>

namespace cutplan::solver {
namespace {

constexpr Work work_between_looks = 20'000;

}  // namespace

Budget::Budget(const Budget& whole, double share, Work most, Budget* payer)
    : limit_{std::min(most, whole.limit_ - whole.spent_)},
      deadline_{whole.deadline_},
      stop_{whole.stop_},
      payer_{payer} {
    if (share >= 1) {
        return;
    }
    const auto portion = Work{share * static_cast<double>(whole.left())};
    if (deadline_) {
        deadline_ = std::min(*deadline_, Clock::now() + std::chrono::nanoseconds{portion.units()});
    } else {
        limit_ = std::min(limit_, portion);
    }
}

Budget::~Budget() {
    if (payer_ != nullptr) {
        payer_->spend(spent_);
        payer_->next_look_ = 0;
    }
}

bool Budget::exhausted_now() {
    exhausted_ = left() == 0;
    next_look_ = std::min(spent_ + work_between_looks, limit_);
    return exhausted_;
}

Work Budget::left() const {
    if (stop_ != nullptr && stop_->load(std::memory_order_relaxed)) {
        return 0;
    }
    Work left = limit_ - spent_;
    if (deadline_) {
        left = std::min(left, Work{std::chrono::nanoseconds{*deadline_ - Clock::now()}.count()});
    }
    return std::max<Work>(left, 0);
}

}  // namespace cutplan::solver

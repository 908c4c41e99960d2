#include "core/schedule/base/score.hpp"

#include <cmath>

namespace cutplan::schedule {
namespace {

std::weak_ordering compare_sums(double a, double b) {
    constexpr double rounding = 1e-12;
    if (std::abs(a - b) <= rounding * std::max(std::abs(a), std::abs(b))) {
        return std::weak_ordering::equivalent;
    }
    return a < b ? std::weak_ordering::less : std::weak_ordering::greater;
}

}  // namespace

std::weak_ordering compare(const Score& a, const Score& b) {
    for (const std::weak_ordering order :
         {std::weak_ordering{a.faults <=> b.faults}, compare_sums(a.cost, b.cost),
          compare_sums(a.rush.count(), b.rush.count()), compare_sums(a.end.count(), b.end.count())}) {
        if (std::is_neq(order)) {
            return order;
        }
    }
    return a.changeovers <=> b.changeovers;
}

}  // namespace cutplan::schedule

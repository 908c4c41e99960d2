#include "core/solver/base/kernels.hpp"

#include <array>
#include <numeric>

#include "core/solver/base/vector_clones.hpp"

namespace cutplan::solver::kernels {

CUTPLAN_VECTOR_CLONES void add_multiple(double* __restrict target, const double* __restrict source, double factor,
                                        std::size_t size) {
    for (std::size_t at = 0; at < size; ++at) {
        target[at] += factor * source[at];
    }
}

CUTPLAN_VECTOR_CLONES double dot(const double* left, const double* right, std::size_t size) {
    // A fixed number of sums fixes the order of the additions, whatever the vector width.
    constexpr std::size_t lanes = 8;
    std::array<double, lanes> sums{};
    std::size_t at = 0;
    for (; at + lanes <= size; at += lanes) {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            sums[lane] += left[at + lane] * right[at + lane];
        }
    }
    double sum = std::accumulate(sums.begin(), sums.end(), 0.0);
    for (; at < size; ++at) {
        sum += left[at] * right[at];
    }
    return sum;
}

CUTPLAN_VECTOR_CLONES void larger_of(double* __restrict target, const double* kept, const double* extended, double gain,
                                     std::size_t size) {
    for (std::size_t at = 0; at < size; ++at) {
        const double gained = extended[at] + gain;
        target[at] = gained > kept[at] ? gained : kept[at];
    }
}

CUTPLAN_VECTOR_CLONES void raise_to(double* __restrict target, const double* __restrict extended, double gain,
                                    std::size_t size) {
    for (std::size_t at = 0; at < size; ++at) {
        const double gained = extended[at] + gain;
        const double kept = target[at];
        target[at] = gained > kept ? gained : kept;
    }
}

}  // namespace cutplan::solver::kernels

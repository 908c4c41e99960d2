#include "core/solver/fewer_patterns/beam/kernels.hpp"

#include <cstring>

#include "core/solver/base/vector_clones.hpp"

namespace cutplan::solver {
namespace {

using Lanes [[gnu::vector_size(sizeof(Field::Cell))]] = double;

// Vectors pass by reference: by value, their calling convention would differ between the clones.
[[gnu::always_inline]] inline void multiply(const Field::Cell* cells, const Field::Term& term, int width,
                                            Lanes& product) {
    const auto* factors = reinterpret_cast<const Lanes*>(cells);
    product = (factors[term[0]] * factors[term[1]]) * (factors[term[2]] * factors[term[3]]);
    if (width > 4) {
        product *= factors[term[4]] * factors[term[5]];
    }
    if (width > 6) {
        product *= factors[term[6]] * factors[term[7]];
    }
}

[[gnu::always_inline]] inline void add_multiple(Lanes& sum, const double* values, double factor) {
    Lanes loaded;
    std::memcpy(&loaded, values, sizeof loaded);
    sum += loaded * factor;
}

[[gnu::always_inline]] inline double total(const Lanes& lanes) {
    return ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) + ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]));
}

}  // namespace

CUTPLAN_VECTOR_CLONES void sum_products(const Field::Cell* cells, const Field::Term* terms,
                                        std::span<const std::uint32_t> uses, int width, double* sum) {
    Lanes all{};
    for (const std::uint32_t use : uses) {
        Lanes product;
        multiply(cells, terms[use], width, product);
        all += product;
    }
    std::memcpy(sum, &all, sizeof all);
}

CUTPLAN_VECTOR_CLONES void total_products(const Field::Cell* cells, std::span<const Field::Term> terms, int width,
                                          double* totals) {
    for (const Field::Term& term : terms) {
        Lanes product;
        multiply(cells, term, width, product);
        *totals++ = total(product);
    }
}

CUTPLAN_VECTOR_CLONES void count_ways(const double* offers, int largest_offer, int pieces, double* ways) {
    constexpr int lanes = Field::lanes;
    ways[pieces] = 1;
    // Eight values at a time: what the earlier ones add is summed as vectors, and only the rest goes one by one.
    for (int first = 1; first <= pieces; first += lanes) {
        const double* earlier = ways + pieces - first + 1;
        const int offered = std::min(first, largest_offer);
        Lanes even{};
        Lanes odd{};
        int offer = offered - 1;
        for (; offer > 0; offer -= 2) {
            add_multiple(odd, offers + offer, earlier[offer]);
            add_multiple(even, offers + offer - 1, earlier[offer - 1]);
        }
        if (offer == 0) {
            add_multiple(even, offers, earlier[0]);
        }
        const Lanes sums = even + odd;
        const Lanes inverses = 1 / (Lanes{0, 1, 2, 3, 4, 5, 6, 7} + static_cast<double>(first));
        std::array<double, lanes> own{};
#pragma GCC unroll 8
        for (int lane = 0; lane < lanes; ++lane) {
            double sum = sums[lane];
#pragma GCC unroll 8
            for (int before = 0; before < lane; ++before) {
                sum += offers[lane - before - 1] * own[before];
            }
            own[lane] = sum * inverses[lane];
            if (first + lane <= pieces) {
                ways[pieces - first - lane] = own[lane];
            }
        }
    }
}

}  // namespace cutplan::solver

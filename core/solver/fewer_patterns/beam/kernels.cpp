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
    // The latest values are read one by one: a vector load would wait for their stores.
    constexpr int recent = 12;
    ways[pieces] = 1;
    for (int taken = 1; taken <= pieces; ++taken) {
        const double* fewer = ways + pieces - taken + 1;
        const int offered = std::min(taken, largest_offer);
        double sum = 0;
        if (offered > recent) {
            Lanes all{};
            for (int offer = recent; offer < offered; offer += Field::lanes) {
                Lanes left;
                Lanes right;
                std::memcpy(&left, offers + offer, sizeof left);
                std::memcpy(&right, fewer + offer, sizeof right);
                all += left * right;
            }
            sum = total(all);
        }
        for (int offer = std::min(offered, recent); offer-- > 0;) {
            sum += offers[offer] * fewer[offer];
        }
        ways[pieces - taken] = sum * (1.0 / taken);
    }
}

}  // namespace cutplan::solver

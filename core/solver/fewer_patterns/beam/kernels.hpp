#pragma once

#include "core/solver/fewer_patterns/beam/field.hpp"

/// The field's inner loops. Every vector width adds in the same order, and so gives the same result.
namespace cutplan::solver {

/// Writes to `sum` the lane-wise sum, over the terms named in `uses`, of the product of each term's first `width`
/// cells.
void sum_products(const Field::Cell* cells, const Field::Term* terms, std::span<const std::uint32_t> uses, int width,
                  double* sum);

/// Writes for each term the sum of the lanes of its product.
void total_products(const Field::Cell* cells, std::span<const Field::Term> terms, int width, double* totals);

/// Given m times the weight of a run that takes m pieces at `offers[m - 1]`, writes the weight of all ways to take n
/// pieces to `ways[pieces - n]`. Both arrays must hold zeros for a further Field::lanes places.
void count_ways(const double* offers, int largest_offer, int pieces, double* ways);

}  // namespace cutplan::solver

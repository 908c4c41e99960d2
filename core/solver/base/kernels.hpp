#pragma once

#include <cstddef>

/// The loops that take most of the time. They use the widest vectors that the processor has, and give the same bits on
/// every processor. What they write must not overlap what they read.
namespace cutplan::solver::kernels {

/// target += factor * source
void add_multiple(double* target, const double* source, double factor, std::size_t size);

double dot(const double* left, const double* right, std::size_t size);

/// target = max(kept, extended + gain)
void larger_of(double* target, const double* kept, const double* extended, double gain, std::size_t size);

/// target = max(target, extended + gain)
void raise_to(double* target, const double* extended, double gain, std::size_t size);

}  // namespace cutplan::solver::kernels

#pragma once

#include "kernels/data/sparse_matrix.hpp"

namespace fastalign::cpu {

/// Writes the indices of the `wanted` largest scores, and of all that tie with the smallest of
/// them, in ascending order. Returns how many it wrote. The scores must be finite, `count` must
/// exceed `wanted`, and both arrays must be padded by one SIMD vector.
Index places_of_largest(const float* scores, Index count, Index wanted, Index* places);

/// Writes the indices of the scores that are at least `level`, and returns how many it wrote. Both
/// arrays must be padded by one SIMD vector.
Index places_from(float level, const float* scores, Index count, Index* places);

}  // namespace fastalign::cpu

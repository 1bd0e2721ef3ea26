#pragma once

#include "kernels/data/sparse_matrix.hpp"

namespace fastalign::cpu {

/// The places of the `wanted` largest scores and of all that tie with the last of them, in
/// ascending order. Returns how many. Scores are finite, there are more than are wanted, and both
/// arrays are padded by a vector.
Index places_of_largest(const float* scores, Index count, Index wanted, Index* places);

/// The same for the scores of at least `level`.
Index places_from(float level, const float* scores, Index count, Index* places);

}  // namespace fastalign::cpu

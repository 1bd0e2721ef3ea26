#pragma once

#include "kernels/data/sparse_matrix.hpp"

#include <cstdint>
#include <vector>

namespace fastalign {

/// The nodes, in ascending order, that a few rounds of hashed colour refinement do not set apart
/// from all others. Twins have equal hashes, so no other node has one. It uses the workers.
std::vector<Index> possible_twins(const SparseMatrix& adjacency,
                                  const std::vector<std::uint64_t>& colours);

}  // namespace fastalign

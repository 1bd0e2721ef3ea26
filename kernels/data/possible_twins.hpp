#pragma once

#include "kernels/data/sparse_matrix.hpp"

#include <cstdint>
#include <vector>

namespace fastalign {

/// Returns, in ascending order, the nodes that still share a hash with another node after a few
/// rounds of hashed colour refinement. Twins have equal hashes, so no other node has a twin. It
/// runs on the worker threads.
std::vector<Index> possible_twins(const SparseMatrix& adjacency,
                                  const std::vector<std::uint64_t>& colours);

}  // namespace fastalign

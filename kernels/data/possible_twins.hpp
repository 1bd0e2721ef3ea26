#pragma once

#include "kernels/data/sparse_matrix.hpp"

#include <cstdint>
#include <vector>

namespace fastalign {

/// Returns, in ascending order, the nodes that may have a twin (a node that the model cannot tell
/// from them). These are the nodes that still share a hash with another after a few rounds of
/// hashed colour refinement, which runs on the worker threads.
std::vector<Index> possible_twins(const SparseMatrix& adjacency,
                                  const std::vector<std::uint64_t>& colours);

}  // namespace fastalign

#pragma once

#include "kernels/data/sparse_matrix.hpp"

#include <cstdint>
#include <vector>

namespace fastalign {

/// Returns, in ascending order, the nodes that may have a twin: another node with the same label in
/// `colours` and an equivalent neighbourhood. These are the nodes that still share a hash after a
/// few parallel rounds of hashing each node with its neighbours.
std::vector<Index> possible_twins(const SparseMatrix& adjacency,
                                  const std::vector<std::uint64_t>& colours);

}  // namespace fastalign

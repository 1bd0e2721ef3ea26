#pragma once

// Reads attributes from formats without labels, in which a row's position identifies its node.

#include "io/containers/npy_array.hpp"
#include "io/tables/labels.hpp"
#include "pipeline/problem/problem.hpp"
#include "support/text/text.hpp"

#include <string>

namespace fastalign {

/// Returns a matrix of zeros. Throws an InputError that names `path` if a dimension is zero or
/// above kMostDeclaredNodes, or if the matrix does not fit in memory.
Attributes zero_attributes(const std::string& path, size_t rows, size_t cols);

/// Throws an InputError for a value that is not finite.
Attributes attributes_of(const NpyArray& array);

/// Where the order of a graph's nodes comes from.
enum class NodeOrder {
  appearance,  ///< the order in which the edges first mention the nodes
  declared,    ///< the order in which the graph's file declares the nodes
  listed       ///< the order of a separate node list
};

/// Puts the rows of `matrix` in the order of `labels`, and adds a label for any node that has a row
/// but no edges. `source` is the matrix's file, and receives notes for the user. If it is unclear
/// which row is which node, throws an InputError that suggests the flag `nodes_flag`.
Attributes assign_rows(Attributes matrix, Labels& labels, NodeOrder order,
                       const std::string& nodes_flag, Text& source);

}  // namespace fastalign

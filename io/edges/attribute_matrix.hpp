#pragma once

// Attributes from formats that hold numbers alone, so that a row's place says whose it is.

#include "io/containers/npy_array.hpp"
#include "io/tables/labels.hpp"
#include "pipeline/problem/problem.hpp"
#include "support/text/text.hpp"

#include <string>

namespace fastalign {

/// Throws an InputError that names `path` if a declared size is zero, past the limit, or too large
/// for the memory.
Attributes zero_attributes(const std::string& path, size_t rows, size_t cols);

/// Throws an InputError for a value that is not finite.
Attributes attributes_of(const NpyArray& array);

/// Where the order of a graph's nodes comes from.
enum class NodeOrder {
  appearance,  ///< the edges: nobody chose it
  declared,    ///< the graph's file
  listed       ///< a node list
};

/// Puts the rows of `matrix` in the order of `labels`, which gain any node that only has a row.
/// `source` is the matrix's file, and gains remarks. Throws an InputError that names `nodes_flag`
/// unless it is clear which row is which node.
Attributes assign_rows(Attributes matrix, Labels& labels, NodeOrder order,
                       const std::string& nodes_flag, Text& source);

}  // namespace fastalign

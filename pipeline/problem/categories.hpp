#pragma once

// Attributes store a category as one number. These functions see them one-hot encoded, with a
// column of 0 and 1 for each category.

#include "pipeline/problem/problem.hpp"

#include <algorithm>

namespace fastalign {

/// Returns the number of categories in column k, or 0 if it holds numbers.
inline Index categories_in(const Attributes& x, Index k) {
  return x.categories.empty() ? 0 : x.categories[k];
}

inline Index one_hot_width(const Attributes& x) {
  Index width = 0;
  for (Index k = 0; k < x.width; ++k) width += std::max(1, categories_in(x, k));
  return width;
}

/// Writes a node's one-hot encoded attributes into `row`, which must hold one_hot_width() zeros.
inline void write_one_hot_row(const Attributes& x, Offset node, double* row) {
  for (Index k = 0; k < x.width; ++k) {
    const double value = x.values[node * x.width + k];
    const Index count = categories_in(x, k);
    if (count == 0) *row = value;
    if (count > 0 && value >= 0) row[static_cast<Index>(value)] = 1;
    row += std::max(1, count);
  }
}

/// Returns the graph's attributes one-hot encoded, for programs that do not support categories.
inline Attributes one_hot_attributes(const Graph& graph) {
  const Index width = one_hot_width(graph.attributes);
  Attributes dense{width, std::vector<double>(Offset{width} * graph.nodes())};
  for (Offset node = 0; node < graph.nodes(); ++node)
    write_one_hot_row(graph.attributes, node, dense.values.data() + node * width);
  return dense;
}

}  // namespace fastalign

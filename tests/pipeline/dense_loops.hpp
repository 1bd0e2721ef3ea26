#pragma once

// Provides the dense double-precision loops for the reference implementations of both solvers.

#include "pipeline/oracle.hpp"

#include <cmath>
#include <functional>
#include <numeric>

namespace fastalign::testing::dense {

using Row = std::vector<double>;

inline Matrix make(size_t rows, size_t cols, const std::function<double(size_t, size_t)>& entry) {
  Matrix result(rows, Row(cols));
  for (size_t i = 0; i < rows; ++i) {
    for (size_t j = 0; j < cols; ++j) result[i][j] = entry(i, j);
  }
  return result;
}

inline double dot(const Row& a, const Row& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

inline Matrix transposed(const Matrix& a) {
  return make(a[0].size(), a.size(), [&](size_t i, size_t j) { return a[j][i]; });
}

inline Matrix times(const Matrix& a, const Matrix& b) {
  Matrix result(a.size(), Row(b[0].size()));
  for (size_t i = 0; i < a.size(); ++i) {
    for (size_t k = 0; k < b.size(); ++k) {
      for (size_t j = 0; a[i][k] != 0 && j < b[k].size(); ++j) result[i][j] += a[i][k] * b[k][j];
    }
  }
  return result;
}

inline Matrix two_sided(const Matrix& a, const Matrix& x, const Matrix& b) {
  return transposed(times(b, transposed(times(a, x))));
}

inline Matrix scaled_rows(Matrix a, const std::function<double(const Row&)>& size_of_row) {
  for (Row& row : a) {
    const double size = size_of_row(row);
    for (double& value : row) value = size > 0 ? value / size : 0;
  }
  return a;
}

inline Matrix unit_rows(const Matrix& a) {
  return scaled_rows(a, [](const Row& row) { return std::sqrt(dot(row, row)); });
}

struct DenseSide {
  Matrix walk, positions, features, edges;
  Row mean_squares;
};

inline DenseSide dense_side(const Graph& graph, const std::vector<Index>& anchors, double beta,
                            int steps = 600) {
  const size_t n = graph.nodes();
  const SparseMatrix& sparse = graph.adjacency;
  Matrix adjacency(n, Row(n));
  for (size_t i = 0; i < n; ++i) {
    for (Offset k = sparse.offsets[i]; k < sparse.offsets[i + 1]; ++k) {
      adjacency[i][sparse.columns[k]] = sparse.values[k];
    }
  }
  DenseSide side;
  side.walk =
      scaled_rows(adjacency, [](const Row& row) { return std::reduce(row.begin(), row.end()); });
  Matrix r(n, Row(anchors.size()));
  for (int iteration = 0; iteration < steps; ++iteration) {
    r = scaled_rows(times(side.walk, r), [&](const Row&) { return beta < 1 ? 1 / (1 - beta) : 0; });
    for (size_t a = 0; a < anchors.size(); ++a) r[anchors[a]][a] += beta;
  }
  side.positions = unit_rows(r);
  const size_t width = graph.attributes.width;
  side.features = width == 0 ? side.positions : unit_rows(make(n, width, [&](size_t i, size_t k) {
    return graph.attributes.values[i * width + k];
  }));
  side.edges = make(n, n, [&](size_t i, size_t j) {
    return adjacency[i][j] > 0 ? std::exp(-dot(side.features[i], side.features[j])) : 0;
  });
  for (const Row& row : side.edges)
    side.mean_squares.push_back(dot(row, row) / static_cast<double>(n));
  return side;
}

}  // namespace fastalign::testing::dense

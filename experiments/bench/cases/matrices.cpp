#include "experiments/bench/cases/matrices.hpp"

#include "io/formats/readers.hpp"
#include "kernels/data/ordering.hpp"
#include "support/text/strings.hpp"
#include "support/text/text.hpp"

#include <algorithm>
#include <cmath>

namespace fastalign::bench {

OwnProblem read_matrix(const std::string& path) {
  Text text = read_text(path);
  Problem problem;
  const SparseMatrix& matrix = problem.graph1.adjacency = read_matrix_market_as_given(text);
  if (matrix.nonzeros() == 0) fail_at(path, 0, "the matrix has no entries");
  const std::string unpacked = ends_with(path, ".gz") ? path.substr(0, path.size() - 3) : path;
  OwnProblem own = keep_for_workers(name_for_files({unpacked}), problem, false);
  own.is_matrix = true;
  own.size = {matrix.rows, matrix.cols, matrix.nonzeros(), 0, 0, 0};
  for (Index i = 0; i < matrix.rows; ++i) {
    double sum = 0;
    for (Offset k = matrix.offsets[i]; k < matrix.offsets[i + 1]; ++k)
      sum += std::abs(matrix.values[k]);
    own.largest_row_sum = std::max(own.largest_row_sum, sum);
  }
  return own;
}

SparseMatrix reordered(const SparseMatrix& matrix) {
  // A rectangular matrix is treated as a bipartite graph, with its columns numbered after its rows.
  const Index first_column = matrix.rows == matrix.cols ? 0 : matrix.rows;
  const Index nodes = first_column + matrix.cols;
  std::vector<SparseEntry> pattern;
  for (Index i = 0; i < matrix.rows; ++i) {
    for (Offset k = matrix.offsets[i]; k < matrix.offsets[i + 1]; ++k) {
      const Index j = first_column + matrix.columns[k];
      if (i != j) pattern.insert(pattern.end(), {{i, j, 1}, {j, i, 1}});
    }
  }
  std::vector<Index> rows;
  std::vector<Index> columns;
  for (const Index node :
       locality_order(from_entries(nodes, nodes, pattern, Duplicates::largest))) {
    if (node < matrix.rows) rows.push_back(node);
    if (node >= first_column) columns.push_back(node - first_column);
  }
  return transposed(rows_in_order(transposed(rows_in_order(matrix, rows)), columns));
}

}  // namespace fastalign::bench

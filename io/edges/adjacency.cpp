#include "io/edges/adjacency.hpp"

#include "io/edges/weights.hpp"
#include "pipeline/problem/arcs.hpp"
#include "support/text/input.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

namespace fastalign {

Adjacency::Adjacency(const TableFile& file, size_t rows, size_t columns) : file_(file) {
  if (rows != columns) {
    fail_at(file.path, 0,
            fmt::format("an adjacency matrix is square, but this has {} and {}",
                        counted(rows, "row"), counted(columns, "column")));
  }
  if (rows > static_cast<size_t>(kMostDeclaredNodes)) {
    fail_at(file.path, 0,
            fmt::format("the matrix has more than the limit of {} rows", kMostDeclaredNodes));
  }
  nodes_ = static_cast<Index>(rows);
}

void Adjacency::add(Index row, Index column, double value, size_t line) {
  if (value == 0) return;
  if (const std::string why = weight_fault(value, file_); !why.empty()) {
    fail_at(file_.path, line,
            fmt::format("the weight {} in row {} and column {} (from 1) {}", value, row + 1,
                        column + 1, why));
  }
  // A small compressed file can hold billions of entries, so check the memory as the list grows.
  if (entries_.size() == entries_.capacity()) require_memory_for_edges(file_.path, entries_.size());
  entries_.push_back({row, column, value});
}

EdgeList Adjacency::finish(Text& text) {
  const SparseMatrix matrix =
      from_entries(nodes_, nodes_, std::exchange(entries_, {}), Duplicates::sum);
  const SparseMatrix mirror = transposed(matrix);
  const bool symmetric = matrix.offsets == mirror.offsets && matrix.columns == mirror.columns &&
                         matrix.values == mirror.values;
  EdgeList list;
  list.declares_nodes = true;
  bool weighted = false;
  for (Index row = 0; row < nodes_; ++row) {
    for (Offset k = matrix.offsets[row]; k < matrix.offsets[row + 1]; ++k) {
      if (symmetric && matrix.columns[k] < row) continue;
      if (!std::isfinite(matrix.values[k]))
        fail_at(file_.path, 0, "a sum of weights is not finite");
      list.edges.push_back({row, matrix.columns[k], matrix.values[k]});
      weighted = weighted || matrix.values[k] != 1;
    }
  }
  if (weighted) text.remarks.emplace_back("weighted");
  list.is_symmetric = symmetric;
  list.declared = declared_by_matrix(list.edges);
  return list;
}

void number_nodes(EdgeList& list, size_t nodes, int first, const TableFile& file, Text& text) {
  first = file.options.first_node.value_or(first);
  for (size_t k = 0; k < nodes; ++k) list.labels.add(std::to_string(k + first));
  const std::string other = first == 0 ? "1" : "0";
  list.advice =
      fmt::format("for numbers from {}, pass {}", other, file.advice("first_node", other));
  text.remarks.push_back(fmt::format("nodes numbered from {} ({})", first, list.advice));
}

}  // namespace fastalign

#pragma once

#include "io/containers/npz_file.hpp"
#include "io/edges/edge_list.hpp"

namespace fastalign {

/// The entries of an adjacency matrix, whatever holds it.
class Adjacency {
 public:
  /// Throws an InputError unless the matrix is square and within the limit.
  Adjacency(const TableFile& file, size_t rows, size_t columns);

  /// Counted from 0. Entries at one place add up, as SciPy's do.
  void add(Index row, Index column, double value, size_t line = 0);

  /// The graph, with each edge of a symmetric matrix once, but still without labels.
  EdgeList finish(Text& text);

 private:
  const TableFile& file_;
  Index nodes_ = 0;
  std::vector<SparseEntry> entries_;
};

/// Labels the nodes by their rows, from `first` unless the file's options say otherwise.
void number_nodes(EdgeList& list, size_t nodes, int first, const TableFile& file, Text& text);

/// From the arrays of scipy.sparse.save_npz(), whose `format` is such as "csr".
EdgeList read_scipy_matrix(std::string_view format, const NpzArrays& arrays, const TableFile& file,
                           Text& text);

/// From a .npy, .npz or .mat file. Nothing if the bytes are none of those, and then they are kept.
std::optional<EdgeList> read_binary_matrix(std::string& bytes, const TableFile& file, Text& text);

}  // namespace fastalign

#pragma once

#include "io/containers/npz_file.hpp"
#include "io/edges/edge_list.hpp"

namespace fastalign {

/// Collects the entries of an adjacency matrix from any file format.
class Adjacency {
 public:
  /// Throws an InputError unless the matrix is square and has at most kMostDeclaredNodes rows.
  Adjacency(const TableFile& file, size_t rows, size_t columns);

  /// Adds an entry, with indices from 0. Duplicate entries are summed, as in SciPy.
  void add(Index row, Index column, double value, size_t line = 0);

  /// Returns the graph without labels. Each edge of a symmetric matrix is listed once.
  EdgeList finish(Text& text);

 private:
  const TableFile& file_;
  Index nodes_ = 0;
  std::vector<SparseEntry> entries_;
};

/// Labels the nodes with their row numbers, from `first` unless the file's options say otherwise.
void number_nodes(EdgeList& list, size_t nodes, int first, const TableFile& file, Text& text);

/// Reads a graph from the arrays of scipy.sparse.save_npz(). `format` is a name such as "csr".
EdgeList read_scipy_matrix(std::string_view format, const NpzArrays& arrays, const TableFile& file,
                           Text& text);

/// Reads a graph from the bytes of a .npy, .npz or .mat file. For any other format, returns nothing
/// and leaves `bytes` unchanged.
std::optional<EdgeList> read_binary_matrix(std::string& bytes, const TableFile& file, Text& text);

}  // namespace fastalign

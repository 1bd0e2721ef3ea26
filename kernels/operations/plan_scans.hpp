#pragma once

// What matches and metrics need from a plan, found on the plan's own device. A row or a column
// counts as often as its size says, so these take time in the classes of nodes. Denormal entries
// keep their values.

#include "kernels/data/dense_matrix.hpp"

#include <vector>

namespace fastalign {

struct LargestEntries {
  /// Every entry above its row's floor, in the order of the columns. A row has about 50 of them.
  SparseMatrix entries;
  /// It is −∞ where the whole row is listed, and ∞ where too many entries were above it to list
  /// any.
  std::vector<double> floors;
  std::vector<double> row_sums;
};

LargestEntries largest_entries(const DenseMatrix& plan, const std::vector<double>& column_sizes);

std::vector<double> column_sums(const DenseMatrix& plan, const std::vector<double>& row_sizes);

/// The plan's entries at those places, whose own values are ignored.
std::vector<double> entries_at(const DenseMatrix& plan, const std::vector<SparseEntry>& places);

/// How many entries are above a value, and how many equal it.
struct Placing {
  Index above = 0;
  Index tied = 0;

  void count(double entry, double value) {
    above += entry > value ? 1 : 0;
    tied += entry == value ? 1 : 0;
  }
};

/// Places each value among the entries of its row.
std::vector<Placing> placings_in_rows(const DenseMatrix& plan,
                                      const std::vector<SparseEntry>& values,
                                      const std::vector<double>& column_sizes);

/// Places each value among the entries of its column. It is fastest with the columns in order.
std::vector<Placing> placings_in_columns(const DenseMatrix& plan,
                                         const std::vector<SparseEntry>& values,
                                         const std::vector<double>& row_sizes);

}  // namespace fastalign

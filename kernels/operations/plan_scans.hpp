#pragma once

// These scans find what matches and metrics need from a plan, on the plan's own device. Each row or
// column is weighted by the size of its class, so the time depends on the count of classes and not
// of nodes. Denormal entries are not flushed to zero.

#include "kernels/data/dense_matrix.hpp"

#include <vector>

namespace fastalign {

struct LargestEntries {
  /// Every entry above its row's floor, in the order of the columns. A row has about 50 of them.
  SparseMatrix entries;
  /// Each row's floor. It is −∞ if the whole row is listed, and ∞ if nothing is listed because
  /// there were too many entries.
  std::vector<double> floors;
  std::vector<double> row_sums;
};

LargestEntries largest_entries(const DenseMatrix& plan, const std::vector<double>& column_sizes);

std::vector<double> column_sums(const DenseMatrix& plan, const std::vector<double>& row_sizes);

/// Returns the plan's entries at the rows and columns of `places`, whose own values are ignored.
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

/// Counts, for each value, the entries of its row that are larger and those that are equal.
std::vector<Placing> placings_in_rows(const DenseMatrix& plan,
                                      const std::vector<SparseEntry>& values,
                                      const std::vector<double>& column_sizes);

/// Counts, for each value, the entries of its column that are larger and those that are equal. It
/// is fastest when the values are sorted by column.
std::vector<Placing> placings_in_columns(const DenseMatrix& plan,
                                         const std::vector<SparseEntry>& values,
                                         const std::vector<double>& row_sizes);

}  // namespace fastalign

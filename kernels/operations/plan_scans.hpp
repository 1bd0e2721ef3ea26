#pragma once

// These functions scan a transport plan, on the device that holds it, for the values needed to pick
// matches and compute accuracy. A stored row or column may stand for several identical ones, and
// `row_sizes` and `column_sizes` say how many, so the plan is never expanded. Denormal entries are
// not flushed to zero.

#include "kernels/data/dense_matrix.hpp"

#include <vector>

namespace fastalign {

struct LargestEntries {
  /// The entries above their row's threshold in `floors`, sorted by column. A row has about 50.
  SparseMatrix entries;
  /// The threshold above which each row's entries are listed. It is −∞ if the whole row is listed,
  /// and ∞ if nothing is listed because there were too many entries.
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

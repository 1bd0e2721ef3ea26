#pragma once

#include "support/index.hpp"

#include <vector>

#pragma GCC visibility push(default)
namespace fastalign {

/// Compressed sparse rows on the host, with ascending columns in each row.
struct SparseMatrix {
  Index rows = 0;
  Index cols = 0;
  std::vector<Offset> offsets{0};
  std::vector<Index> columns;
  std::vector<double> values;

  Offset nonzeros() const { return offsets.back(); }
  Offset row_length(Index row) const { return offsets[row + 1] - offsets[row]; }
};

struct SparseEntry {
  Index row = 0;
  Index column = 0;
  double value = 1;
};

/// Selects how entries with the same row and column are combined.
enum class Duplicates { sum, largest };

/// Builds a sparse matrix from unsorted entries, leaving out those whose combined value is zero.
SparseMatrix from_entries(Index rows, Index cols, const std::vector<SparseEntry>& entries,
                          Duplicates duplicates);

SparseMatrix transposed(const SparseMatrix& matrix);

std::vector<double> row_sums(const SparseMatrix& matrix);

/// Divides each row of a non-negative matrix by its sum. An empty row stays empty.
SparseMatrix row_normalized(SparseMatrix matrix);

/// Renumbers the rows and columns of a square matrix: the new i is the old order[i].
SparseMatrix permuted(const SparseMatrix& matrix, const std::vector<Index>& order);

std::vector<Index> inverse_permutation(const std::vector<Index>& order);

bool has_negative(const SparseMatrix& matrix);

}  // namespace fastalign
#pragma GCC visibility pop

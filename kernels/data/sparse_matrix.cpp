#include "kernels/data/sparse_matrix.hpp"

#include "kernels/data/assembly.hpp"

#include <algorithm>
#include <numeric>

namespace fastalign {
namespace {

/// A counting sort by row of the entries that `for_each_entry` visits, keeping their order.
template <class ForEachEntry>
SparseMatrix bucket_by_row(Index rows, Index cols, const ForEachEntry& for_each_entry) {
  SparseMatrix result{rows, cols, std::vector<Offset>(Offset{rows} + 1), {}, {}};
  for_each_entry([&](Index row, Index, double) { ++result.offsets[row + 1]; });
  std::partial_sum(result.offsets.begin(), result.offsets.end(), result.offsets.begin());
  result.columns.resize(result.nonzeros());
  result.values.resize(result.nonzeros());
  std::vector<Offset> next(result.offsets);
  for_each_entry([&](Index row, Index column, double value) {
    result.columns[next[row]] = column;
    result.values[next[row]++] = value;
  });
  return result;
}

/// Sorts each row by column. Entries with equal columns keep their order.
void sort_rows(SparseMatrix& matrix) {
  std::vector<std::pair<Index, Offset>> order;
  std::vector<double> values;
  for (Index row = 0; row < matrix.rows; ++row) {
    const Offset begin = matrix.offsets[row];
    const Offset end = matrix.offsets[row + 1];
    if (std::is_sorted(matrix.columns.begin() + begin, matrix.columns.begin() + end)) continue;
    order.clear();
    for (Offset k = begin; k < end; ++k) order.emplace_back(matrix.columns[k], k - begin);
    std::sort(order.begin(), order.end());
    values.assign(matrix.values.begin() + begin, matrix.values.begin() + end);
    for (Offset k = begin; k < end; ++k) {
      matrix.columns[k] = order[k - begin].first;
      matrix.values[k] = values[order[k - begin].second];
    }
  }
}

void merge_duplicates(SparseMatrix& matrix, Duplicates duplicates) {
  Offset kept = 0;
  Offset k = 0;
  for (Index row = 0; row < matrix.rows; ++row) {
    const Offset end = matrix.offsets[row + 1];
    while (k < end) {
      const Index column = matrix.columns[k];
      double value = matrix.values[k++];
      for (; k < end && matrix.columns[k] == column; ++k) {
        value = duplicates == Duplicates::sum ? value + matrix.values[k]
                                              : std::max(value, matrix.values[k]);
      }
      if (value == 0) continue;
      matrix.columns[kept] = column;
      matrix.values[kept++] = value;
    }
    matrix.offsets[row + 1] = kept;
  }
  matrix.columns.resize(kept);
  matrix.values.resize(kept);
}

}  // namespace

SparseMatrix from_entries(Index rows, Index cols, const std::vector<SparseEntry>& entries,
                          Duplicates duplicates) {
  return block_from_entries(0, rows, cols, entries.data(), entries.data() + entries.size(),
                            duplicates);
}

SparseMatrix block_from_entries(Index first_row, Index rows, Index cols, const SparseEntry* begin,
                                const SparseEntry* end, Duplicates duplicates) {
  SparseMatrix result = bucket_by_row(rows, cols, [&](const auto& visit) {
    for (const SparseEntry* entry = begin; entry != end; ++entry) {
      visit(entry->row - first_row, entry->column, entry->value);
    }
  });
  sort_rows(result);
  merge_duplicates(result, duplicates);
  return result;
}

SparseMatrix transposed(const SparseMatrix& matrix) {
  const Index rows = matrix.cols;
  const Index cols = matrix.rows;
  return bucket_by_row(rows, cols, [&](const auto& visit) {
    for (Index row = 0; row < matrix.rows; ++row) {
      for (Offset k = matrix.offsets[row]; k < matrix.offsets[row + 1]; ++k) {
        visit(matrix.columns[k], row, matrix.values[k]);
      }
    }
  });
}

std::vector<double> row_sums(const SparseMatrix& matrix) {
  std::vector<double> sums(matrix.rows);
  for (Index row = 0; row < matrix.rows; ++row) {
    sums[row] = std::accumulate(matrix.values.begin() + matrix.offsets[row],
                                matrix.values.begin() + matrix.offsets[row + 1], 0.0);
  }
  return sums;
}

SparseMatrix row_normalized(SparseMatrix matrix) {
  for (Index row = 0; row < matrix.rows; ++row) {
    const auto begin = matrix.values.begin() + matrix.offsets[row];
    const auto end = matrix.values.begin() + matrix.offsets[row + 1];
    if (begin == end) continue;
    // Dividing the row by its largest entry first keeps its sum from overflowing.
    const double largest = *std::max_element(begin, end);
    std::for_each(begin, end, [&](double& value) { value /= largest; });
    const double sum = std::accumulate(begin, end, 0.0);
    std::for_each(begin, end, [&](double& value) { value /= sum; });
  }
  return matrix;
}

SparseMatrix permuted(const SparseMatrix& matrix, const std::vector<Index>& order) {
  const std::vector<Index> position = inverse_permutation(order);
  return transposed(bucket_by_row(matrix.rows, matrix.cols, [&](const auto& visit) {
    for (Index row = 0; row < matrix.rows; ++row) {
      for (Offset k = matrix.offsets[row]; k < matrix.offsets[row + 1]; ++k) {
        visit(position[matrix.columns[k]], position[row], matrix.values[k]);
      }
    }
  }));
}

std::vector<Index> inverse_permutation(const std::vector<Index>& order) {
  std::vector<Index> position(order.size());
  for (size_t i = 0; i < order.size(); ++i) position[order[i]] = static_cast<Index>(i);
  return position;
}

bool has_negative(const SparseMatrix& matrix) {
  return std::any_of(matrix.values.begin(), matrix.values.end(), [](double x) { return x < 0; });
}

}  // namespace fastalign
